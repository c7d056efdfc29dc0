// --- reads after prototypes change
const warm = f => { for (let i = 0; i < 50; i++) f(); return f(); };
const top = { x: 1 }, middle = Object.create(top), o = Object.create(middle), read = () => o.x;
for (const change of [() => {}, () => top.x = 2, () => middle.x = 3, () => o.x = 4, () => delete o.x, () => delete middle.x, () => Object.setPrototypeOf(middle, { x: 5 }), () => o.__proto__ = {}, () => Object.setPrototypeOf(o, new Proxy({}, { get: () => 6 }))]) { change(); console.log(read(), warm(read)); }
// --- a missing property appears
const warm = f => { for (let i = 0; i < 50; i++) f(); return f(); };
const read = () => [({}).extra, [].extra, 'a'.extra, (1).extra];
console.log(warm(read));
Object.prototype.extra = 1; console.log(warm(read));
String.prototype.extra = 2; console.log(warm(read));
delete Object.prototype.extra; console.log(warm(read));
// --- writes after locking
const warm = f => { for (let i = 0; i < 50; i++) f(); return f(); };
for (const lock of [Object.freeze, Object.seal, Object.preventExtensions, o => Object.defineProperty(o, 'x', { writable: false })]) {
  const write = (o, v) => { o.x = v; o.y = v; return o; };
  warm(() => write({ x: 0 }, 1));
  console.log(write(lock({ x: 0 }), 2), write(lock(write({ x: 0 }, 1)), 3));
}
// --- adding a property meets a new setter
const warm = f => { for (let i = 0; i < 50; i++) f(); return f(); };
function P() { this.x = 1; }
const make = () => new P();
console.log(warm(make));
Object.defineProperty(Object.prototype, 'x', { set(v) { this.seen = v; }, configurable: true });
const viaSetter = warm(make);
delete Object.prototype.x;
console.log(viaSetter, warm(make));
Object.defineProperty(P.prototype, 'x', { value: 0 }); console.log(warm(make));
P.prototype = { constructor: P }; console.log(warm(make));
// --- data and accessors trade places
const warm = f => { for (let i = 0; i < 50; i++) f(); return f(); };
const o = { a: 0, x: 1, z: 2 }, read = () => [o.x, o.z];
for (const d of [{}, { get: () => 'one' }, { get: () => 'two' }, { get: undefined }, { value: 3 }]) { Object.defineProperty(o, 'x', d); console.log(warm(read)); }
delete o.a; console.log(warm(read));
const lazy = { get v() { Object.defineProperty(this, 'v', { value: 'stored' }); return 'computed'; } };
for (let i = 0; i < 3; i++) console.log(lazy.v);
// --- one place sees many shapes
const objects = [{ x: 1 }, { a: 0, x: 2 }, Object.create({ x: 3 }), Object.create({ x: 4 }), { get x() { return 5; } }, { get x() { return 6; } }, new Proxy({}, { get: () => 7 }), Object.assign([], { x: 8 }), 'text'];
for (let i = 0; i < 3; i++) console.log(objects.map(o => o.x).join(), [[1], 'ab', { length: 3 }, Math.max, {}].map(o => o.length).join());
// --- globals
const warm = f => { for (let i = 0; i < 50; i++) f(); return f(); };
const read = () => { try { return g; } catch (e) { return e.name; } }, write = () => { g = 9; };
for (const change of [() => {}, () => globalThis.g = 1, () => warm(write), () => delete globalThis.g, () => Object.defineProperty(globalThis, 'g', { get: () => 2, configurable: true }), write, () => Object.defineProperty(globalThis, 'g', { value: 3 }), write, () => delete globalThis.g, () => (0, eval)('var g = 4')]) { change(); console.log(read(), warm(read)); }
// --- replaced built-in methods
const warm = f => { for (let i = 0; i < 50; i++) f(); return f(); };
const call = () => [Math.abs(-1), 'a'.charCodeAt(0), [].push(1)];
console.log(warm(call));
const { abs } = Math, { charCodeAt } = String.prototype, { push } = Array.prototype;
Math.abs = String.prototype.charCodeAt = Array.prototype.push = () => 'new';
const result = call();
Math.abs = abs; String.prototype.charCodeAt = charCodeAt; Array.prototype.push = push;
console.log(result, call());
// --- holes and sparse arrays
const warm = f => { for (let i = 0; i < 50; i++) f(); return f(); };
const a = [0, , 2], read = () => [a[1], a[5], a.length];
console.log(warm(read));
Array.prototype[1] = 'up';
const seen = [read(), a.join(), a.indexOf('up'), [...a], a.slice().hasOwnProperty(1)];
Array.prototype.length = 0;
console.log(seen);
a[4294967294] = 1; a[4294967295] = 2; console.log(read(), a);
a.length = 2; console.log(read(), a);
// --- locked elements
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
const a = [1, 2, 3], write = (i, v) => a[i] = v;
for (let i = 0; i < 50; i++) write(i % 3, i);
Object.defineProperty(a, 1, { writable: false, configurable: false });
write(1, 'no'); a.length = 0; console.log(a);
Object.defineProperty(a, 'length', { writable: false });
write(2, 'no'); attempt(() => a.push(1), () => a.pop(), () => a);
const b = Object.setPrototypeOf([], { set 0(v) { console.log('setter', v); } });
b[0] = 1; console.log(b.length);
// --- large objects with deletions
const o = {}, read = () => o.k150;
for (let i = 0; i < 200; i++) { o['k' + i] = i; read(); }
for (let i = 0; i < 198; i++) { delete o['k' + i]; if (i === 149 || i === 150) console.log(read()); }
o.k150 = 'back';
console.log(read(), o);
