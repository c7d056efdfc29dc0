// --- null and undefined
function message(f) { try { f(); console.log('no error'); } catch (e) { console.log(e.name + ': ' + e.message); } }
const o = {}, n = null;
message(() => o.a.b);
message(() => n[0]);
message(() => n.m());
message(() => o.a.b = 1);
message(() => n.x++);
message(() => Object.keys(n));
message(() => delete n.x);
message(() => ''.trim.call(n));
// --- calls and new
function message(f) { try { f(); console.log('no error'); } catch (e) { console.log(e.name + ': ' + e.message); } }
const o = { a: {} }, x = 1, k = "key", f = () => 1;
message(() => x());
message(() => o.a.b());
message(() => o[k]());
message(() => o['b']());
message(() => o[0]());
message(() => f()());
message(() => f().x());
message(() => o?.b());
message(() => 'a'.nope());
message(() => [1].nope());
message(() => new x());
message(() => new f());
message(() => new o.a.B());
message(() => new Symbol());
message(() => [1].map(x));
message(() => [1].forEach());
message(() => [1].filter('a'));
message(() => Map());
message(() => x`a`);
// --- bindings
function message(f) { try { f(); console.log('no error'); } catch (e) { console.log(e.name + ': ' + e.message); } }
const c = 1;
message(() => missing);
message(() => { 'use strict'; missing = 1; });
message(() => { x; let x; });
message(() => c = 2);
message(() => c++);
message(() => { new A(); class A {} });
message(() => { (function f() { f(); })(); });
message(() => eval('let a; let a'));
// --- conversions
function message(f) { try { f(); console.log('no error'); } catch (e) { console.log(e.name + ': ' + e.message); } }
message(() => Symbol() + '');
message(() => +Symbol());
message(() => 1n + 1);
message(() => +1n);
message(() => 1n >>> 0n);
message(() => 1n / 0n);
message(() => BigInt(1.5));
message(() => BigInt('x'));
message(() => BigInt(null));
message(() => Math.abs(1n));
message(() => Object.create(null) + '');
message(() => ({ [Symbol.toPrimitive]: () => ({}) }) + 1);
message(() => 'a' in 'abc');
message(() => 1 instanceof 1);
message(() => 1 instanceof {});
// --- iteration and destructuring
function message(f) { try { f(); console.log('no error'); } catch (e) { console.log(e.name + ': ' + e.message); } }
const o = {}, u = undefined, n = null;
message(() => { for (const x of o); });
message(() => { for (const x of u); });
message(() => { for (const x of o.items); });
message(() => [...o]);
message(() => { const [a] = o; });
message(() => { const [a] = u; });
message(() => { const { a } = u; });
message(() => { const { a } = n; });
message(() => { const { a } = o.b; });
message(() => { const { a: { b } } = o; });
message(() => (({ a }) => a)());
message(() => new Set(1));
message(() => new Map([1]));
// --- locked objects
'use strict';
function message(f) { try { f(); console.log('no error'); } catch (e) { console.log(e.name + ': ' + e.message); } }
const o = Object.freeze({ a: 1 }), list = Object.freeze([1]);
message(() => o.a = 2);
message(() => o.b = 2);
message(() => delete o.a);
message(() => list.push(1));
message(() => list[0] = 2);
message(() => ({ get a() {} }).a = 1);
message(() => 'abc'[0] = 'x');
message(() => 'abc'.x = 1);
message(() => Object.defineProperty(o, 'a', { value: 2 }));
message(() => Object.defineProperty(o, 'b', {}));
message(() => Object.create(1));
message(() => { const a = {}; a.__proto__ = { __proto__: a }; });
// --- classes
function message(f) { try { f(); console.log('no error'); } catch (e) { console.log(e.name + ': ' + e.message); } }
class A { #x; static read(o) { return o.#x; } static write(o) { o.#x = 1; } }
message(() => A());
message(() => A.read({}));
message(() => A.write({}));
message(() => new (class extends A { constructor() { this.a; } })());
message(() => new (class extends A { constructor() { super(); super(); } })());
message(() => class extends undefined {});
message(() => Map.prototype.get.call({}));
message(() => Date.prototype.getTime.call({}));
// --- ranges and built-ins
function message(f) { try { f(); console.log('no error'); } catch (e) { console.log(e.name + ': ' + e.message); } }
message(() => new Array(-1));
message(() => 'a'.repeat(-1));
message(() => 'ab'.repeat(2 ** 30));
message(() => 1..toFixed(101));
message(() => 1..toPrecision(0));
message(() => 1..toString(1));
message(() => new Date(NaN).toISOString());
message(() => [].reduce(Math.max));
message(() => [].sort(1));
message(() => [].with(1, 1));
message(() => decodeURIComponent('%'));
message(() => String.fromCodePoint(-1));
message(() => 'a'.replaceAll(/a/, ''));
message(() => RegExp('('));
message(() => RegExp('a', 'x'));
// --- JSON
function message(f) { try { f(); console.log('no error'); } catch (e) { console.log(e.name + ': ' + e.message); } }
message(() => JSON.parse(''));
message(() => JSON.parse(undefined));
message(() => JSON.parse({}));
message(() => JSON.parse('{a: 1}'));
message(() => JSON.parse('[1,]'));
message(() => JSON.parse('{"a": 1,}'));
message(() => JSON.parse('<html>'));
message(() => JSON.parse('1 2'));
message(() => JSON.stringify(1n));
message(() => { const o = {}; o.self = o; JSON.stringify(o); });
// --- a method called on nothing
for (const method of [[].map, "".trim]) try { method.call(null) } catch (e) { console.log(e.message) }
