// --- stringify and parse
const user = { name: 'Ola', age: 29, tags: ['a', 'b'], boss: null };
const text = JSON.stringify(user);
console.log(text, typeof text);
console.log(JSON.parse(text));
// --- pretty printing
const config = { server: { port: 8080, hosts: ['a', 'b'] }, empty: {}, none: [] };
console.log(JSON.stringify(config, null, 2));
console.log(JSON.stringify([1, { a: 2 }], null, '\t'));
// --- values that disappear
const values = { u: undefined, f() {}, s: Symbol('s'), n: NaN, i: Infinity, z: null };
console.log(JSON.stringify(values));
console.log(JSON.stringify(Object.values(values)));
console.log(JSON.stringify(undefined), JSON.stringify(null), JSON.stringify('hi'));
// --- a replacer function
const login = { user: 'max', password: 'abc', nested: { password: 'def', score: 1.23456 } };
console.log(JSON.stringify(login, (key, value) => {
  if (key === 'password') return undefined;
  return typeof value === 'number' ? +value.toFixed(1) : value;
}));
// --- sort the keys with a replacer array
const o = { pear: 1, apple: 2, mango: 3 };
console.log(JSON.stringify(o, Object.keys(o).sort()));
console.log(JSON.stringify([o, o], ['mango']));
// --- revive dates
const text = '{"title":"Launch","at":"2022-03-15T09:30:00.000Z"}';
console.log(JSON.parse(text));
const event = JSON.parse(text, (k, v) => /^\d{4}-\d\d-\d\dT/.test(v) ? new Date(v) : v);
console.log(event, event.at.getFullYear());
// --- toJSON
class Vector {
  constructor(x, y) { this.x = x; this.y = y; }
  toJSON() { return [this.x, this.y]; }
}
console.log(JSON.stringify({ from: new Vector(0, 1), at: new Date(0) }));
// --- cloning through JSON loses things
const source = { date: new Date(86400000), re: /a/g, set: new Set([1]), missing: undefined, list: [1, , 3] };
console.log(source);
console.log(JSON.parse(JSON.stringify(source)));
// --- a circular structure
const node = { name: 'loop' };
node.self = node;
try { JSON.stringify(node); } catch (e) { console.log(e.name, e.message.split('\n')[0]); }
const seen = new Set();
console.log(JSON.stringify(node, (k, v) => {
  if (typeof v !== 'object') return v;
  return seen.has(v) ? '[Circular]' : (seen.add(v), v);
}));
// --- is it valid JSON
function isJson(text) {
  try { JSON.parse(text); return true; } catch { return false; }
}
for (const text of ['{"a":1}', "{'a':1}", '{a:1}', '[1,]', '42', 'null', '', '01', ' "x" ', 'NaN']) {
  console.log(text.padEnd(8), isJson(text));
}
// --- the usual parse errors
for (const input of ['', '<html>', '{"a":1,}', undefined, {}]) {
  try { JSON.parse(input); } catch (e) { console.log(`${e}`); }
}
// --- a Map through JSON
const scores = new Map([['ann', 3], ['bob', 5]]);
console.log(JSON.stringify(scores), JSON.stringify(Object.fromEntries(scores)));
const text = JSON.stringify([...scores]);
console.log(text, new Map(JSON.parse(text)));
// --- big numbers
console.log(JSON.parse('{"id":12345678901234567890,"tiny":1E-7}'));
try { JSON.stringify({ id: 1n }); } catch (e) { console.log(e.message); }
console.log(JSON.stringify({ id: 2n ** 70n }, (k, v) => typeof v === 'bigint' ? v.toString() : v));
// --- escaping
const s = 'She said "hi"\n\tC:\\dir é \u0001';
console.log(JSON.stringify(s));
console.log(JSON.stringify(JSON.stringify({ a: 'b' })));
console.log(JSON.parse('"\\u00e9\\/\\ud83d\\ude00"'));
// --- walk an API response
const res = JSON.parse(`{"page": 1, "results": [
  {"id": 1, "author": {"name": "Uma", "links": {"home": "/uma"}}, "tags": ["x", "y"]},
  {"id": 2, "author": null, "tags": []}
]}`);
console.log(res);
console.log(res.results[0]);
console.log(res.results.map(r => r.author?.name ?? 'anonymous'));
// --- CSV to JSON
const [header, ...rows] = 'name,age,city\nIvy,31,Leeds\nTom,25,Cork'.split('\n').map(l => l.split(','));
const records = rows.map(r => Object.fromEntries(r.map((v, i) => [header[i], isNaN(v) ? v : +v])));
console.log(records);
console.log(JSON.stringify(records));
// --- the order a reviver sees
JSON.parse('{"a":[1,2],"b":{"c":true}}', (key, value) => {
  console.log(JSON.stringify(key), value);
  return value;
});
// --- restore a class instance
class Todo {
  constructor(text) { this.text = text; this.done = false; }
  toggle() { this.done = !this.done; return this; }
}
const plain = JSON.parse(JSON.stringify(new Todo('read')));
console.log(plain, plain instanceof Todo, plain.toggle);
console.log(Object.assign(new Todo(), plain).toggle(), Object.setPrototypeOf(plain, Todo.prototype));
