// --- a first class
class Person {
  constructor(name, age) {
    this.name = name;
    this.age = age;
  }
  greet() { return `Hi, I'm ${this.name}`; }
}
const ann = new Person('Ann', 31);
console.log(ann, ann.greet(), Person, typeof Person);
console.log([ann, new Person('Bo')]);
// --- extends and super
class Animal {
  constructor(name) { this.name = name; }
  speak() { return `${this.name} makes a noise`; }
}
class Dog extends Animal {
  constructor(name, breed) { super(name); this.breed = breed; }
  speak() { return super.speak() + ' and barks'; }
}
const rex = new Dog('Rex', 'collie');
console.log(rex, rex.speak(), Dog, rex instanceof Animal, rex.constructor.name);
// --- private fields
class Account {
  #balance = 0;
  owner = 'Kim';
  #check(n) { return n > 0; }
  deposit(n) { if (this.#check(n)) this.#balance += n; return this; }
  get balance() { return this.#balance; }
  static isAccount(o) { return #balance in o; }
}
const acc = new Account().deposit(50).deposit(-5);
console.log(acc, acc.balance, JSON.stringify(acc), Account.isAccount(acc), Account.isAccount({}));
// --- static members
class Ticket {
  static count = 0;
  static { this.prefix = 'T-'; }
  id = Ticket.prefix + ++Ticket.count;
  static batch(n) { return Array.from({ length: n }, () => new this()); }
}
console.log(Ticket.batch(3), Ticket, new Ticket().count);
// --- a validating setter
class Temperature {
  constructor(c) { this.celsius = c; }
  get celsius() { return this._c; }
  set celsius(c) {
    if (c < -273.15) throw new RangeError('below absolute zero');
    this._c = c;
  }
  get fahrenheit() { return this._c * 1.8 + 32; }
}
const t = new Temperature(37);
try { t.celsius = -300; } catch (e) { console.log(`${e}`); }
console.log(t, t.fahrenheit);
// --- inheritance before classes
function Shape(name) { this.name = name; }
Shape.prototype.describe = function () { return this.name + ' of area ' + this.area(); };
function Square(side) { Shape.call(this, 'square'); this.side = side; }
Square.prototype = Object.create(Shape.prototype);
Square.prototype.constructor = Square;
Square.prototype.area = function () { return this.side * this.side; };
var sq = new Square(3);
console.log(sq, sq.describe(), sq instanceof Shape);
console.log(Shape.prototype, Square.prototype);
// --- an abstract class
class Shape {
  constructor() {
    if (new.target === Shape) throw new TypeError('Shape is abstract');
    console.log('building', new.target.name);
  }
}
class Circle extends Shape {}
console.log(new Circle());
try { new Shape(); } catch (e) { console.log(e.message); }
// --- mixins
const Swims = Base => class extends Base { swim() { return `${this.name} swims`; } };
const Flies = Base => class extends Base { fly() { return `${this.name} flies`; } };
class Bird { constructor(name) { this.name = name; } }
class Duck extends Swims(Flies(Bird)) {}
const duck = new Duck('Dot');
console.log(duck, duck.swim(), duck.fly(), Swims(Bird));
// --- a singleton
class Config {
  static #instance;
  values = new Map();
  constructor() { return Config.#instance ??= this; }
}
new Config().values.set('lang', 'en');
console.log(new Config() === new Config(), new Config());
// --- extending Array
class Stack extends Array {
  peek() { return this[this.length - 1]; }
}
const s = new Stack();
s.push(1, 2, 3);
console.log(s, s.peek(), s.map(x => x * 2), Array.isArray(s), Stack.from('ab'));
// --- the order of initialisation
class Parent {
  kind = 'parent';
  constructor() { console.log('Parent sees', this.kind, this.label()); }
  label() { return 'P'; }
}
class Child extends Parent {
  kind = 'child';
  constructor() { console.log('before super'); super(); console.log('Child sees', this.kind); }
  label() { return 'C'; }
}
new Child();
// --- toString and valueOf
class Money {
  constructor(cents) { this.cents = cents; }
  toString() { return '$' + (this.cents / 100).toFixed(2); }
  valueOf() { return this.cents; }
}
const price = new Money(1999);
console.log(price, `${price}`, price + 1, 'cost: ' + price, price > new Money(5));
// --- a linked list
class ListNode { constructor(value) { this.value = value; this.next = null; } }
class LinkedList {
  head = null;
  size = 0;
  prepend(value) {
    this.head = Object.assign(new ListNode(value), { next: this.head });
    this.size++;
    return this;
  }
}
console.log(new LinkedList().prepend(3).prepend(2).prepend(1));
// --- an event emitter
class Emitter {
  events = {};
  on(name, fn) {
    (this.events[name] ??= []).push(fn);
    return () => { this.events[name] = this.events[name].filter(f => f !== fn); };
  }
  emit(name, ...args) { this.events[name]?.forEach(fn => fn(...args)); }
}
const bus = new Emitter();
const off = bus.on('hi', who => console.log('hello', who));
bus.on('hi', function audit(...args) { console.log(args); });
console.log(bus);
bus.emit('hi', 'Sam'); off(); bus.emit('hi', 'Lee', 2);
// --- list the methods of a class
class Timer {
  reset = () => {};
  start() {}
  stop() {}
  static create() {}
}
console.log(new Timer(), Timer.prototype, Object.keys(Timer.prototype));
console.log(Object.getOwnPropertyNames(Timer.prototype));
// --- common class mistakes
class A {}
class B extends A { constructor() { this.x = 1; } }
try { A(); } catch (e) { console.log(e.message); }
try { new B(); } catch (e) { console.log(e.message); }
try { new Later(); } catch (e) { console.log(e.message); }
class Later {}
// --- write your own new
function construct(Ctor, ...args) {
  const obj = Object.create(Ctor.prototype);
  const result = Ctor.apply(obj, args);
  return result instanceof Object ? result : obj;
}
function Point(x, y) { this.x = x; this.y = y; }
function Odd() { this.lost = true; return { other: true }; }
console.log(construct(Point, 1, 2), construct(Odd), new Odd());
// --- an enum class
class Color {
  static Red = new Color('red');
  static Green = new Color('green');
  constructor(name) { this.name = name; Object.freeze(this); }
}
console.log(Object.keys(Color), Color.Red, Color.Red instanceof Color);
console.log(Color);
