// --- fizzbuzz
const out = [];
for (let i = 1; i <= 30; i++) out.push((i % 3 ? '' : 'Fizz') + (i % 5 ? '' : 'Buzz') || i);
console.log(out);
// --- fibonacci numbers
const fib = [0, 1];
while (fib.length < 40) fib.push(fib.at(-1) + fib.at(-2));
console.log(fib);
// --- primes with a labelled loop
const primes = [];
next: for (let n = 2; n < 200; n++) {
  for (const p of primes) {
    if (p * p > n) break;
    if (n % p === 0) continue next;
  }
  primes.push(n);
}
console.log(primes);
// --- binary search
function search(sorted, target) {
  let lo = 0, hi = sorted.length - 1;
  while (lo <= hi) {
    const mid = (lo + hi) >> 1;
    if (sorted[mid] === target) return mid;
    if (sorted[mid] < target) lo = mid + 1; else hi = mid - 1;
  }
  return -1;
}
console.log([2, 23, 7].map(n => search([2, 5, 8, 12, 16, 23], n)));
// --- bubble sort step by step
const a = [5, 1, 4, 2, 8, 0];
let swapped;
do {
  swapped = false;
  for (let i = 1; i < a.length; i++) {
    if (a[i - 1] > a[i]) { [a[i - 1], a[i]] = [a[i], a[i - 1]]; swapped = true; }
  }
  console.log(a);
} while (swapped);
// --- merge sort
function mergeSort(a) {
  if (a.length < 2) return a;
  const left = mergeSort(a.slice(0, a.length / 2)), right = mergeSort(a.slice(a.length / 2));
  const out = [];
  while (left.length && right.length) out.push(left[0] <= right[0] ? left.shift() : right.shift());
  return [...out, ...left, ...right];
}
console.log(mergeSort([38, -27, 43, 3, 9, 820, 10, 3, 0.5]));
// --- two sum
function twoSum(nums, target) {
  const seen = {};
  for (let i = 0; i < nums.length; i++) {
    if (target - nums[i] in seen) return [seen[target - nums[i]], i];
    seen[nums[i]] = i;
  }
  return null;
}
console.log(twoSum([4, 11, -2, 7], 5), twoSum([1, 2], 9));
// --- balanced brackets
function balanced(text) {
  const closers = { '(': ')', '[': ']', '{': '}' }, stack = [];
  for (const ch of text) {
    if (closers[ch]) stack.push(closers[ch]);
    else if (')]}'.includes(ch) && stack.pop() !== ch) return false;
  }
  return !stack.length;
}
console.log(['{[()]}', '([)]', '((', 'f(a[0])'].map(balanced));
// --- anagrams and palindromes
const groups = {};
for (const w of ['listen', 'stop', 'silent', 'pots', 'level', 'tops']) (groups[[...w].sort().join('')] ??= []).push(w);
console.log(Object.values(groups));
const letters = [...'Never odd, or even!'.toLowerCase().replace(/\W/g, '')];
console.log(letters.every((ch, i) => ch === letters.at(-1 - i)));
// --- permutations and subsets
const permute = xs => xs.length < 2 ? [xs] : xs.flatMap((x, i) => permute(xs.toSpliced(i, 1)).map(p => [x, ...p]));
const subsets = xs => xs.reduce((all, x) => all.concat(all.map(s => [...s, x])), [[]]);
console.log(permute([1, 2, 3]));
console.log(permute([...'abcd']).map(p => p.join('')));
console.log(subsets([1, 2, 3]));
// --- a binary search tree
function insert(node, value) {
  if (!node) return { value, left: null, right: null };
  const side = value < node.value ? 'left' : 'right';
  node[side] = insert(node[side], value);
  return node;
}
const inOrder = n => n ? [...inOrder(n.left), n.value, ...inOrder(n.right)] : [];
const root = [8, 3, 10, 1, 6, 14, 4].reduce(insert, null);
console.log(root, inOrder(root));
// --- shortest paths by breadth-first search
const graph = { A: ['B', 'C'], B: ['D'], C: ['D', 'E'], D: ['F'], E: ['F'], F: [] };
const paths = { A: ['A'] }, queue = ['A'];
while (queue.length) {
  const node = queue.shift();
  for (const next of graph[node]) {
    if (!paths[next]) { paths[next] = [...paths[node], next]; queue.push(next); }
  }
}
console.log(paths);
// --- edit distance
const a = 'flaw', b = 'lawns';
const d = Array.from({ length: a.length + 1 }, (_, i) => [i]);
for (let j = 1; j <= b.length; j++) d[0][j] = j;
for (let i = 1; i <= a.length; i++) {
  for (let j = 1; j <= b.length; j++) {
    d[i][j] = Math.min(d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] !== b[j - 1]));
  }
}
console.log(d, d.at(-1).at(-1));
// --- fewest coins
const best = [0, ...Array(15).fill(Infinity)];
for (const coin of [4, 5, 9]) {
  for (let sum = coin; sum < best.length; sum++) best[sum] = Math.min(best[sum], best[sum - coin] + 1);
}
console.log(best);
// --- roman numerals
const numerals = { M: 1000, CM: 900, D: 500, CD: 400, C: 100, XC: 90, L: 50, XL: 40, X: 10, IX: 9, V: 5, IV: 4, I: 1 };
function roman(n) {
  let out = '';
  for (const key in numerals) for (; n >= numerals[key]; n -= numerals[key]) out += key;
  return out;
}
console.log([4, 49, 1994, 3888].map(roman));
// --- towers of Hanoi
function hanoi(n, from, to, via) {
  if (n === 0) return 0;
  const before = hanoi(n - 1, from, via, to);
  console.log('move disc %d from %s to %s', n, from, to);
  return before + 1 + hanoi(n - 1, via, to, from);
}
console.log(hanoi(3, 'A', 'C', 'B'), 'moves');
// --- Pascal's triangle
const rows = [[1]];
while (rows.length < 9) {
  const last = rows[rows.length - 1];
  rows.push([...last, 0].map((n, i) => n + (last[i - 1] || 0)));
}
console.log(rows);
// --- a tree from a flat list
const flat = [{ id: 1, parent: null }, { id: 2, parent: 1 }, { id: 3, parent: 1 }, { id: 4, parent: 2 }];
const build = parent => flat.filter(n => n.parent === parent).map(({ id }) => ({ id, children: build(id) }));
console.log(build(null));
console.dir(build(null), { depth: null });
