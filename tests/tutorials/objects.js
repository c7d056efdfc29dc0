// --- add, change and delete properties
const car = { make: 'Volvo', year: 2015 };
car.color = 'blue';
car['top speed'] = 190;
car.year++;
console.log(delete car.make, car, car.make);
// --- keys, values and entries
const stock = { apples: 3, pears: 0, plums: 12 };
console.log(Object.keys(stock), Object.values(stock));
console.log(Object.entries(stock));
console.log(Object.fromEntries(Object.entries(stock).filter(([, n]) => n).map(([k, n]) => [n, k])));
// --- a spread copy is shallow
const user = { name: 'Ann', address: { city: 'Oslo' } };
const copy = { ...user };
copy.name = 'Bob';
copy.address.city = 'Rome';
console.log(user, copy, user.address === copy.address);
// --- merge objects
const defaults = { theme: 'light', size: 12, plugins: ['a'] };
const options = { size: undefined, plugins: ['b'], debug: true };
console.log({ ...defaults, ...options, ...null });
const target = {};
console.log(Object.assign(target, options, defaults) === target, target);
// --- freeze, seal and preventExtensions
for (const lock of [Object.freeze, Object.seal, Object.preventExtensions]) {
  const o = lock({ a: 1, b: 2, inner: {} });
  o.a = 100;
  o.c = 3;
  o.inner.x = 1;
  delete o.b;
  console.log(lock.name, o, Object.isFrozen(o), Object.isSealed(o));
}
// --- getters and setters
const person = {
  first: 'Grace',
  last: 'Hopper',
  get full() { return `${this.first} ${this.last}`; },
  set full(value) { [this.first, this.last] = value.split(' '); },
  get initials() { return this.first[0] + this.last[0]; },
};
person.full = 'Alan Turing';
console.log(person, { ...person });
// --- property descriptors
const book = { title: 'Dune' };
Object.defineProperty(book, 'id', { value: 7 });
book.id = 8;
console.log(book, book.id, Object.getOwnPropertyNames(book));
console.log(Object.getOwnPropertyDescriptors(book));
// --- does the key exist
const o = { a: undefined };
console.log('a' in o, o.a !== undefined, o.hasOwnProperty('a'));
console.log('toString' in o, Object.hasOwn(o, 'toString'));
console.log(Object.keys({}).length === 0);
// --- optional chaining and defaults
const res = { data: { items: [{ id: 0 }] }, count: 0 };
console.log(res.data?.items?.[0]?.id, res.error?.message, res.retry?.());
console.log(res.count || 10, res.count ?? 10);
res.page ??= 1;
res.count &&= 5;
console.log(res);
// --- shorthand and computed keys
const field = 'email', age = 30;
const form = {
  age,
  [field]: 'a@example.com',
  [`${field}-confirmed`]: false,
  submit() {},
  reset: () => {},
};
console.log(form);
// --- the order of keys
const o = { b: 1, 10: 1, a: 1, 2: 1, '-1': 1, 1.5: 1 };
console.log(Object.keys(o));
delete o.b;
o.b = 2;
console.log(o);
// --- objects as keys collide
const store = {}, first = { id: 1 }, second = { id: 2 };
store[first] = 'one';
store[second] = 'two';
store[[1, 2]] = 'array';
console.log(store[first], store);
// --- the prototype chain
const animal = { eats: true, speak() { return `${this.name} makes a sound`; } };
const rabbit = Object.create(animal);
rabbit.name = 'Bun';
console.log(rabbit, rabbit.eats, rabbit.speak());
for (const key in rabbit) console.log(key, Object.hasOwn(rabbit, key));
console.log(rabbit.__proto__ === animal, animal.isPrototypeOf(rabbit), Object.getPrototypeOf(Object.prototype));
// --- deep equality
function equal(a, b) {
  if (Object.is(a, b)) return true;
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every(k => equal(a[k], b[k]));
}
console.log({ a: 1 } === { a: 1 }, equal({ a: [1, NaN] }, { a: [1, NaN] }), equal({ a: 1 }, { a: '1' }));
// --- flatten to dotted paths
function flatten(obj, prefix = '', out = {}) {
  for (const [key, value] of Object.entries(obj)) {
    if (value && typeof value === 'object') flatten(value, prefix + key + '.', out);
    else out[prefix + key] = value;
  }
  return out;
}
console.log(flatten({ db: { host: 'local', ports: [1, 2], auth: { user: null } }, debug: true }));
// --- set a value by path
function set(obj, path, value) {
  const keys = path.split('.'), last = keys.pop();
  keys.reduce((o, k) => o[k] ??= {}, obj)[last] = value;
  return obj;
}
console.log(set({}, 'a.b.c', 1));
console.log(set({ x: 0 }, 'a.b.c.d', 1));
// --- passing an object to a function
function change(n, mutated, replaced) {
  n *= 2;
  mutated.value = 'changed';
  replaced = { value: 'changed' };
}
const n = 1, a = { value: 'same' }, b = { value: 'same' };
change(n, a, b);
console.log(n, a, b);
// --- a dictionary without a prototype
const dict = Object.create(null);
console.log(dict, 'constructor' in dict, 'constructor' in {});
dict.hello = 'hola';
dict.__proto__ = 'just a key';
console.log(dict, Object.keys(dict));
