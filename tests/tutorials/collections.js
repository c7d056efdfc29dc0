// --- Map basics
const ages = new Map();
ages.set('Ann', 31).set('Bob', 27).set('Ann', 32);
console.log(ages, ages.size, ages.get('Ann'), ages.get('Cy'), ages.has('Bob'));
console.log(ages.delete('Bob'), ages.delete('Bob'), ages);
ages.clear();
console.log(ages);
// --- Set basics
const set = new Set([1, 2, 2, '2']);
set.add(3).add(1);
console.log(set, set.size, set.has('1'), set[0]);
console.log(new Set('banana'), new Set());
// --- remove duplicates
const nums = [3, 1, 3, NaN, 2, NaN, 0, -0];
console.log([...new Set(nums)]);
console.log(nums.filter((n, i) => nums.indexOf(n) === i));
// --- unique objects by id
const rows = [{ id: 1, v: 'a' }, { id: 2, v: 'b' }, { id: 1, v: 'c' }];
console.log(new Set(rows).size);
const byId = new Map(rows.map(r => [r.id, r]));
console.log(byId, [...byId.values()]);
// --- union, intersection and difference
const a = new Set([1, 2, 3, 4]), b = new Set([3, 4, 5]);
console.log({
  union: new Set([...a, ...b]),
  intersection: new Set([...a].filter(x => b.has(x))),
  difference: new Set([...a].filter(x => !b.has(x))),
});
// --- anything can be a key
const key = { id: 1 };
const map = new Map([[key, 'object'], [1, 'number'], ['1', 'string'], [NaN, 'nan'], [Math.max, 'function'], [null, 'null']]);
console.log(map);
console.log(map.get(key), map.get({ id: 1 }), map.get(NaN));
// --- looping over a Map
const capitals = new Map([['France', 'Paris'], ['Peru', 'Lima']]);
for (const entry of capitals) console.log(entry);
capitals.forEach((city, country) => console.log(`${city} is in ${country}`));
console.log(capitals.keys(), capitals.values());
console.log(capitals.entries());
// --- between Map and object
const map = new Map(Object.entries({ b: 1, a: 2 }));
map.set(10, 3);
console.log(map, Object.fromEntries(map));
console.log(Array.from(map, ([k, v]) => `${k}=${v}`));
// --- brackets do not set a Map entry
const map = new Map();
map['color'] = 'red';
map.set('size', 'L');
console.log(map, map.has('color'), map.size, Object.keys(map));
// --- word frequency
const counts = new Map();
for (const word of 'the cat and the dog and the bird saw a very old owl'.split(' ')) {
  counts.set(word, (counts.get(word) ?? 0) + 1);
}
console.log(counts);
console.log(new Map([...counts].sort((a, b) => b[1] - a[1]).slice(0, 3)));
// --- an LRU cache
class LRU {
  constructor(limit) { this.limit = limit; this.map = new Map(); }
  put(key, value) {
    this.map.delete(key);
    this.map.set(key, value);
    if (this.map.size > this.limit) this.map.delete(this.map.keys().next().value);
  }
}
const cache = new LRU(3);
[...'abcad'].forEach((k, i) => cache.put(k, i));
console.log(cache);
// --- a graph as a Map of Sets
const graph = new Map();
for (const [a, b] of ['AB', 'AC', 'BC', 'CD']) {
  graph.set(a, (graph.get(a) ?? new Set()).add(b));
  graph.set(b, (graph.get(b) ?? new Set()).add(a));
}
console.log(graph);
// --- step through an iterator
const it = new Set(['x', 'y']).values();
console.log(it);
console.log(it.next(), it);
console.log(it.next(), it.next());
console.log([1, 2].values(), new Set([1]).entries());
// --- changing a Set while looping
const work = new Set([1]);
for (const n of work) {
  if (n < 10) work.add(n * 2).add(n * 3);
  if (n % 2) work.delete(n);
}
console.log(work);
// --- a Map with defaults
class DefaultMap extends Map {
  get(key) {
    if (!this.has(key)) this.set(key, []);
    return super.get(key);
  }
}
const byLength = new DefaultMap();
for (const w of ['one', 'three', 'two', 'four', 'seven']) byLength.get(w.length).push(w);
console.log(byLength);
// --- copy and merge Maps
const base = new Map([['a', { n: 1 }], ['b', { n: 2 }]]);
const merged = new Map([...base, ['b', { n: 20 }], ['c', { n: 30 }]]);
merged.get('a').n = 100;
console.log(base, merged);
// --- the first repeated item
function firstRepeat(items) {
  const seen = new Set();
  for (const item of items) {
    if (seen.has(item)) return { item, seen };
    seen.add(item);
  }
}
console.log(firstRepeat([2, 5, 1, 5, 2]), firstRepeat('abc'));
// --- nested Maps
const school = new Map([
  ['1A', new Map([['Ida', { marks: [5, 4] }], ['Jon', { marks: [3] }]])],
  ['1B', new Map()],
]);
console.log(school);
console.log(school.get('1A').get('Ida').marks, school.get('2C')?.get('Ida'));
