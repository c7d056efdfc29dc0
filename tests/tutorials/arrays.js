// --- push, pop, shift and unshift
const fruits = ['apple', 'banana'];
console.log(fruits.push('cherry', 'date'), fruits);
console.log(fruits.pop(), fruits);
console.log(fruits.shift(), fruits);
console.log(fruits.unshift('kiwi'), fruits);
console.log([].pop());
// --- slice versus splice
const days = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri'];
console.log(days.slice(1, 3), days.slice(-2), days);
const removed = days.splice(1, 2, 'Holiday');
console.log('removed:', removed);
days.splice(-1, 0, 'Extra');
console.log('left:', days);
// --- map, filter and reduce in a chain
const cart = [
  { item: 'pen', price: 1.5, qty: 4 },
  { item: 'notebook', price: 4.25, qty: 2 },
  { item: 'bag', price: 30, qty: 0 },
];
const lines = cart.filter(p => p.qty > 0).map(p => ({ ...p, total: p.price * p.qty }));
console.log(lines);
console.log(lines.reduce((sum, p) => sum + p.total, 0));
// --- why does sort put 10 before 9
const nums = [10, 9, 1, 100, 25, -3];
console.log([...nums].sort());
console.log([...nums].sort((a, b) => a - b));
console.log([...nums].sort((a, b) => b - a));
console.log(['b', undefined, 'A', null, , 'a'].sort());
// --- sort objects by two fields
const players = [
  { name: 'Zoe', score: 12 }, { name: 'adam', score: 30 },
  { name: 'Mia', score: 12 }, { name: 'Ben', score: 30 },
];
players.sort((a, b) => b.score - a.score || a.name.localeCompare(b.name));
console.log(players);
// --- make a range of numbers
console.log([...Array(10).keys()]);
console.log(Array.from({ length: 5 }, (_, i) => i * i));
const range = (from, to, step) => Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step);
console.log(range(0, 150, 5));
console.log(Array.of(3), Array(3), Array(3, 4));
// --- flatten nested arrays
const nested = [1, [2, [3, [4, [5]]]]];
console.log(nested);
console.log(nested.flat());
console.log(nested.flat(Infinity));
console.log(['good morning', 'see you soon'].flatMap(s => s.split(' ')));
// --- searching an array
const ages = [12, 40, 17, 40, NaN, 8];
console.log(ages.indexOf(40), ages.lastIndexOf(40), ages.indexOf(NaN), ages.includes(NaN));
console.log(ages.find(a => a > 15), ages.findIndex(a => a > 99));
console.log(ages.findLast(a => a > 15), ages.findLastIndex(a => a > 15));
console.log(ages.some(a => a < 10), ages.every(a => a > 0), [].every(a => a > 0));
// --- fill shares one row
const wrong = Array(3).fill(Array(3).fill(0));
wrong[0][0] = 1;
console.log(wrong);
const right = Array.from({ length: 3 }, () => Array(3).fill(0));
right[0][0] = 1;
console.log(right);
// --- delete leaves a hole
const letters = ['a', 'b', 'c', 'd'];
delete letters[1];
console.log(letters, letters.length, 1 in letters);
letters[9] = 'j';
console.log(letters);
letters.forEach((l, i) => console.log(i, l));
letters.length = 2;
console.log(letters);
// --- copying methods leave the original alone
const original = [3, 1, 2];
console.log(original.toSorted(), original.toReversed());
console.log(original.with(-1, 99), original.toSpliced(1, 1, 'x', 'y'));
console.log(original, original.at(-1), original[-1]);
// --- split an array into chunks
function chunk(arr, size) {
  const out = [];
  for (let i = 0; i < arr.length; i += size) out.push(arr.slice(i, i + size));
  return out;
}
console.log(chunk([1, 2, 3, 4, 5, 6, 7], 3));
console.log(chunk([...'abcdefghijklmnopqrstuvwxyz'], 8));
// --- group by a property
const pets = [{ kind: 'cat', name: 'Tom' }, { kind: 'dog', name: 'Rex' }, { kind: 'cat', name: 'Luna' }];
const groups = pets.reduce((acc, pet) => {
  (acc[pet.kind] ||= []).push(pet);
  return acc;
}, {});
console.log(groups);
// --- for in versus for of
const colors = ['red', 'green'];
colors.extra = 'blue';
for (const key in colors) console.log(key, typeof key);
for (const value of colors) console.log(value);
for (const [i, value] of colors.entries()) console.log(`${i}: ${value}`);
console.log(colors);
// --- transpose and zip
const matrix = [[1, 2, 3], [4, 5, 6]];
console.log(matrix[0].map((_, c) => matrix.map(row => row[c])));
const zip = (a, b) => a.map((x, i) => [x, b[i]]);
console.log(zip(['x', 'y', 'z'], [true, false]));
// --- removing items while looping
const list = [1, 2, 2, 3, 4, 4, 5];
list.forEach((n, i) => {
  if (n % 2 === 0) list.splice(i, 1);
});
console.log(list);
for (let i = list.length - 1; i >= 0; i--) if (list[i] % 2 === 0) list.splice(i, 1);
console.log(list);
// --- array-like objects
const like = { 0: 'a', 1: 'b', length: 3 };
console.log(Array.from(like), Array.prototype.slice.call(like));
console.log(Array.isArray(like), Array.prototype.join.call(like, '-'));
Array.prototype.push.call(like, 'z');
console.log(like);
// --- concat, join, copyWithin and reduceRight
console.log([1].concat(2, [3], [[4]]));
console.log([1, null, undefined, [2, 3]].join(' | '));
console.log([1, 2, 3, 4, 5].copyWithin(0, 3), [1, 2, 3, 4].fill(0, 1, -1));
console.log(['a', 'b', 'c'].reduceRight((acc, x) => acc + x));
