// Map and Set, with string and number keys, and iteration over both.
const words = Array.from({ length: 5000 }, (_, i) => `word${i * 7919 % 1300}`);
let total = 0;
for (let round = 0; round < 100; round++) {
  const counts = new Map(), seen = new Set();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  for (const [word, count] of counts) seen.add(word.length * count + round);
  total += [...seen].filter(number => seen.has(number + 1)).length + counts.size;
}
console.log(total);
