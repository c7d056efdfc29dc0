// --- every symbol is unique
const a = Symbol('id'), b = Symbol('id');
console.log(a, a === b, typeof a, a.description, a.toString(), Symbol().description);
try { 'id: ' + a; } catch (e) { console.log(e.message); }
try { new Symbol(); } catch (e) { console.log(e.message); }
// --- symbol keys stay out of loops
const secret = Symbol('secret');
const user = { [secret]: 42, name: 'Ray' };
console.log(user, Object.keys(user), JSON.stringify(user));
console.log(Object.getOwnPropertySymbols(user), Reflect.ownKeys(user), { ...user }[secret]);
// --- the global registry
const shared = Symbol.for('app.id');
console.log(shared === Symbol.for('app.id'), shared === Symbol('app.id'));
console.log(Symbol.keyFor(shared), Symbol.keyFor(Symbol.iterator), Symbol.iterator);
// --- symbols as an enum
const Light = Object.freeze({ RED: Symbol('red'), AMBER: Symbol('amber'), GREEN: Symbol('green') });
function action(light) {
  switch (light) {
    case Light.GREEN: return 'go';
    case Light.AMBER:
    case Light.RED: return 'stop';
    default: return 'unknown';
  }
}
console.log(Light, action(Light.AMBER), action('green'));
// --- make an object iterable
const range = {
  from: 1,
  to: 4,
  [Symbol.iterator]() {
    let n = this.from;
    return { next: () => n <= this.to ? { value: n++, done: false } : { done: true } };
  },
};
console.log([...range], Math.max(...range), Array.from(range, x => x * x));
console.log(range);
// --- break closes an iterator
const naturals = {
  n: 0,
  [Symbol.iterator]() { return this; },
  next() { return { value: ++this.n, done: false }; },
  return() { console.log('closed at', this.n); return {}; },
};
for (const n of naturals) if (n === 3) break;
const [a, b] = naturals;
console.log(a, b);
// --- Symbol.toPrimitive
const temp = {
  [Symbol.toPrimitive](hint) {
    console.log('hint:', hint);
    return hint === 'string' ? '21°C' : 21;
  },
};
console.log(`${temp}`, +temp, temp + 1, temp == 21);
// --- Symbol.toStringTag
class Queue { get [Symbol.toStringTag]() { return 'Fifo'; } }
console.log(String(new Queue()), new Queue());
console.log(Object.prototype.toString.call(JSON), `${new Set()}`, Math[Symbol.toStringTag]);
// --- hasInstance, species and isConcatSpreadable
class Even { static [Symbol.hasInstance](n) { return n % 2 === 0; } }
console.log(2 instanceof Even, 3 instanceof Even);
class List extends Array { static get [Symbol.species]() { return Array; } }
console.log(List.of(1, 2), List.of(1, 2).filter(Boolean));
console.log([0].concat({ 0: 'a', length: 1, [Symbol.isConcatSpreadable]: true }));
// --- default values with a proxy
const counts = new Proxy({}, { get: (target, key) => key in target ? target[key] : 0 });
for (const ch of 'hello') counts[ch]++;
console.log(counts, counts.z);
// --- validate on set
const person = new Proxy({}, {
  set(target, key, value) {
    if (key === 'age' && !Number.isInteger(value)) throw new TypeError('age must be an integer');
    return Reflect.set(target, key, value);
  },
});
person.age = 40;
try { person.age = 'old'; } catch (e) { console.log(e.message); }
console.log(person);
// --- negative array indexes
const wrap = arr => new Proxy(arr, {
  get: (t, key, receiver) => Reflect.get(t, typeof key === 'string' && key < 0 ? t.length + +key : key, receiver),
});
const list = wrap(['a', 'b', 'c']);
console.log(list[-1], list[0], list.length, Array.isArray(list), [...list]);
// --- watch what push does
const watched = new Proxy([], {
  get(t, key) { console.log('get', key); return t[key]; },
  set(t, key, value) { console.log('set', key, value); t[key] = value; return true; },
  deleteProperty(t, key) { console.log('delete', key); return delete t[key]; },
});
watched.push('x');
watched.pop();
// --- hide underscore properties
const safe = new Proxy({ name: 'db', _pin: 1234, port: 5 }, {
  has: (t, key) => !key.startsWith('_') && key in t,
  ownKeys: t => Object.keys(t).filter(key => !key.startsWith('_')),
});
console.log('_pin' in safe, 'name' in safe, Object.keys(safe), JSON.stringify(safe));
// --- trap calls and new
const add = new Proxy((a, b) => a + b, {
  apply(fn, self, args) { console.log('called with', args); return fn(...args) * 10; },
});
const Pet = new Proxy(class Pet { constructor(name) { this.name = name; } }, {
  construct: (Target, [name]) => new Target(name.toUpperCase()),
});
console.log(add(1, 2), typeof add, new Pet('rex'));
// --- deep reactive state
const reactive = (obj, path = []) => new Proxy(obj, {
  get: (t, k) => typeof t[k] === 'object' ? reactive(t[k], [...path, k]) : t[k],
  set(t, k, v) { console.log([...path, k].join('.'), t[k], '->', v); t[k] = v; return true; },
});
const state = reactive({ user: { name: 'Al', likes: [] } });
state.user.name = 'Alf';
state.user.likes[0] = { id: 7 };
// --- a revocable proxy
const { proxy, revoke } = Proxy.revocable({ data: 'available' }, {});
console.log(proxy.data);
revoke();
try { proxy.data; } catch (e) { console.log(`${e}`); }
// --- a tour of Reflect
const o = { x: 1, get twice() { return this.x * 2; } };
console.log(Reflect.has(o, 'x'), Reflect.get(o, 'twice', { x: 21 }), Reflect.ownKeys(o));
console.log(Reflect.defineProperty(o, 'id', { value: 1 }), Reflect.set(o, 'id', 2), Reflect.deleteProperty(o, 'id'));
console.log(Reflect.apply(Math.max, null, [1, 9]), Reflect.construct(Date, [2000, 0]));
console.log(Reflect.getOwnPropertyDescriptor(o, 'twice'));
