// Stresses integer arithmetic, bitwise operators and indexing of dense arrays.

function zeros(length) {
  var array = [];
  for (var i = 0; i < length; i++) array[i] = 0;
  return array;
}

// The sieve of Eratosthenes, with one bit for each number.
function primesBelow(limit) {
  var composite = zeros((limit + 31) >> 5);
  var primes = [];
  for (var n = 2; n < limit; n++) {
    if (composite[n >> 5] & (1 << (n & 31))) continue;
    primes.push(n);
    for (var multiple = n * n; multiple < limit; multiple += n) {
      composite[multiple >> 5] |= 1 << (multiple & 31);
    }
  }
  return primes;
}

function makeCrcTable() {
  var table = [];
  for (var n = 0; n < 256; n++) {
    var crc = n;
    for (var bit = 0; bit < 8; bit++) {
      crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
    }
    table[n] = crc | 0;
  }
  return table;
}

// CRC-32 of the words as little-endian bytes, continuing from an earlier result.
function crc32(table, words, previous) {
  var crc = ~previous;
  for (var i = 0; i < words.length; i++) {
    for (var shift = 0; shift < 32; shift += 8) {
      crc = table[(crc ^ (words[i] >>> shift)) & 255] ^ (crc >>> 8);
    }
  }
  return ~crc;
}

function mix(x) {
  x ^= x << 13;
  x ^= x >>> 17;
  x ^= x << 5;
  return (x + ((x << 11) | (x >>> 21))) | 0;
}

function countBits(x) {
  var count = 0;
  for (; x !== 0; x = x & (x - 1)) count++;
  return count;
}

// Fills an open-addressed table with the non-zero keys and counts the collisions.
function countCollisions(keys, bits) {
  var mask = (1 << bits) - 1;
  var slots = zeros(mask + 1);
  var collisions = 0;
  for (var i = 0; i < keys.length; i++) {
    var slot = mix(keys[i]) & mask;
    while (slots[slot] !== 0 && slots[slot] !== keys[i]) {
      slot = (slot + 1) & mask;
      collisions++;
    }
    slots[slot] = keys[i];
  }
  return collisions;
}

function main(rounds) {
  var table = makeCrcTable();
  var found = 0, crc = 0, ones = 0, collisions = 0;
  for (var round = 0; round < rounds; round++) {
    var primes = primesBelow(200000 + round * 1000);
    var hashes = [];
    for (var i = 0; i < primes.length; i++) {
      hashes[i] = mix(primes[i] + round);
      ones += countBits(hashes[i]);
    }
    found += primes.length;
    crc = crc32(table, hashes, crc);
    collisions += countCollisions(primes, 15);
  }
  console.log(found + " " + (crc >>> 0) + " " + ones + " " + collisions);
}

main(18);
