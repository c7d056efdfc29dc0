// --- field order
const note = x => (console.log(x), x);
class A { a = note('A field'); constructor() { note('A body'); } }
class B extends (note('heritage'), A) {
  [note('key')] = note('B field');
  static s = note('static field');
  static { note('static block'); }
  [note('method key')]() {}
  constructor() { note('before super'); super(); note('after super'); }
}
console.log(new B());
// --- fields are defined, not assigned
class A { set x(v) { console.log('setter'); } }
class B extends A { x = 1; y; 'a b' = this.x + 1; 0 = 0; f = () => this; g = function () {}; t = new.target; e = eval('this.x'); }
const b = new B();
console.log(b, b.f.call(null) === b);
console.log(new (class { get; set; static; async = 1; static static = 2; })());
// --- private members
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
class A {
  #x = 1; #f = () => {}; static #count = 0;
  #m() { return this.#x; }
  get #g() { return 5; } set #s(v) { this.#x = v; }
  static has(o) { return #x in o; }
  static bump() { return ++this.#count; }
  test(o) {
    attempt(() => this.#x++, () => this.#x **= 3, () => this.#m(), () => this.#g, () => this.#s = 4, () => this.#x ??= 9);
    attempt(() => this.#s, () => this.#g = 1, () => this.#m = 1, () => o.#x, () => null?.#x, () => eval('this.#x'));
    [this.#x] = [7];
    for (this.#s of [this.#x + 1]);
    console.log(this.#x, this.#m.name, this.#f.name, Reflect.ownKeys(this));
  }
}
Object.freeze(new A()).test({});
attempt(() => A.has(new A()), () => A.has(new Proxy(new A(), {})), () => A.has(1), () => A.bump(), () => (class extends A {}).bump());
// --- private names belong to one evaluation
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
const make = () => class { #x = 1; static read(o) { return o.#x; } };
const P = make(), Q = make();
attempt(() => P.read(new P()), () => P.read(new Q()));
class Stamp extends function (o) { return o; } { #tag = 3; static read(o) { return o.#tag; } }
const o = {};
attempt(() => new Stamp(o) === o, () => Stamp.read(o), () => new Stamp(o));
// --- static blocks
var v = 'outer';
class A { static x = 1; static m() { return 'm'; } }
class B extends A { static { var v = 'inner'; this.y = super.x + 1; B.z = super.m() + v; } static { console.log(v, this.name, new.target); } }
console.log(B, (class { static n = this.name; }).n, (class { static name() {} }).name);
// --- super properties
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
class A { get x() { return this.v; } set x(v) { this.v = v * 2; } m() { return 'A'; } }
class B extends A {
  test() { super.x = 2; super.x++; super['y'] = 1; attempt(() => super.x, () => super.y, () => eval('super.m()'), () => delete super.x, () => super.no?.(), () => this); }
}
new B().test();
const o = { __proto__: { m() { return 1; } }, m() { return super.m() + 1; } };
console.log(o.m(), Object.setPrototypeOf(o, { m: () => 10 }).m());
// --- derived constructors
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
attempt(() => new (class extends Object { constructor() {} })(), () => new (class extends Object { constructor() { this.x; super(); } })());
attempt(() => new (class extends Object { constructor() { super(); super(); } })(), () => new (class extends Object { constructor() { return 1; } })());
attempt(() => new (class A extends Object { constructor() { (() => super())(); } })(), () => new (class A extends Object { constructor() { eval('super()'); } })());
attempt(() => new (class extends null {})(), () => class extends (() => {}) {}, () => class A extends A {}, () => new (class A { constructor() { return 1; } })());
// --- new.target
function F() { console.log(new.target?.name, (() => new.target)() === eval('new.target')); }
F(); new F(); new (F.bind(null))(); new (class G extends F {})();
console.log(Reflect.construct(F, [], Array) instanceof Array);
// --- extending built-ins
class List extends Array {} class Plain extends Array { static get [Symbol.species]() { return Array; } }
console.log(List.of(1, 2).map(x => x), Plain.from([1]).slice(), new List(2), new List().concat(1));
class Oops extends RangeError { name = 'Oops'; }
console.log(String(new Oops('no')), new Oops('', { cause: 1 }).cause, new Oops() instanceof Error);
console.log(new (class M extends Map { set(k, v) { return super.set(k, v * 2); } })([[1, 2]]));
console.log(new (class N extends Number {})(2) + 1, new (class D extends Date {})(5) - 0, new (class R extends RegExp {})('a').test('a'), new (class F extends Function {})('return 1')());
// --- class bindings and attributes
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
class A { m() {} static rebind() { A = 1; } get x() {} }
attempt(() => A.rebind(), () => A(), () => new A.prototype.m(), () => Object.keys(A.prototype), () => Object.getOwnPropertyNames(A));
console.log(Object.getOwnPropertyDescriptor(A, 'prototype'), Object.getOwnPropertyDescriptor(A.prototype, 'x').get.name);
attempt(() => class { static ['prototype']() {} }, () => class { static { undeclared = 1; } });
