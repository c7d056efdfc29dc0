// --- a method and an arrow
const shape = {
  radius: 10,
  diameter() { return this.radius * 2; },
  perimeter: () => 2 * Math.PI * this.radius,
};
console.log(shape.diameter(), shape.perimeter());
// --- losing this
const user = { nick: 'Jo', hello() { return 'Hello ' + this.nick; } };
const hello = user.hello;
console.log(user.hello(), hello(), hello.bind(user)());
// --- call, apply and bind
function intro(greeting, mark) { return `${greeting}, ${this.name}${mark}`; }
const eve = { name: 'Eve' };
console.log(intro.call(eve, 'Hi', '!'));
console.log(intro.apply(eve, ['Hey', '?']));
const bound = intro.bind(eve, 'Yo');
console.log(bound('.'), bound, bound.name, bound.length);
// --- bind wins only once
function id() { return this.id; }
const first = id.bind({ id: 1 });
console.log(first.bind({ id: 2 })(), first.call({ id: 3 }), { id: 4, first }.first());
// --- strict and sloppy this
function sloppy() { return this; }
function strict() { 'use strict'; return this; }
console.log(sloppy() === globalThis, strict(), sloppy.call(null) === globalThis, strict.call(null));
console.log(sloppy.call(5), strict.call(5), sloppy.call('a'), sloppy.call(true));
// --- var self = this
var box = {
  label: 'box',
  show: function () {
    var self = this;
    (function () { console.log(this.label, self.label); })();
    (() => console.log(this.label))();
  },
};
box.show();
// --- this inside a callback
const team = {
  title: 'Reds',
  members: ['Al', 'Bea'],
  broken() { return this.members.map(function (m) { return `${m}/${this.title}`; }); },
  thisArg() { return this.members.map(function (m) { return `${m}/${this.title}`; }, this); },
  arrow() { return this.members.map(m => `${m}/${this.title}`); },
};
console.log(team.broken(), team.thisArg(), team.arrow());
// --- a detached class method
class Button {
  label = 'OK';
  click() { return this.label; }
  tap = () => this.label;
}
const { click, tap } = new Button();
console.log(tap());
try { click(); } catch (e) { console.log(`${e}`); }
// --- method chaining
const ladder = {
  step: 0,
  up() { this.step++; return this; },
  down() { this.step--; return this; },
  show() { console.log(this.step); return this; },
};
console.log(ladder.up().up().show().down().show());
// --- forgetting new
function Car(model) { this.model = model; }
const good = new Car('Mini');
const bad = Car('Beetle');
console.log(good, bad, globalThis.model);
// --- borrowing methods
function list() { return [].slice.call(arguments, 1); }
console.log(list(1, 2, 3));
console.log([].map.call('abc', c => c + c));
const type = v => Object.prototype.toString.call(v);
console.log([[], null, undefined, 1, /x/, new Date(0), list, new Map()].map(type));
// --- write your own bind
Function.prototype.myBind = function (context, ...preset) {
  const fn = this;
  return function (...rest) { return fn.apply(context, [...preset, ...rest]); };
};
function total(a, b) { return this.base + a + b; }
console.log(total.myBind({ base: 100 }, 20)(3));
// --- the arguments length puzzle
var length = 4;
function size() { return this.length; }
const obj = {
  length: 5,
  run(fn) { console.log(fn(), arguments[0](), [fn, 1]['0']()); },
};
obj.run(size, 'a', 'b');
// --- parentheses and commas
var tag = 'global';
const o = { tag: 'object', get() { return this.tag; } };
console.log((o.get)(), (0, o.get)(), (o.get || null)(), o?.get(), (o.get = o.get)());
// --- the nearest object wins
function where() { return this.place; }
const house = { place: 'house', where, room: { place: 'room', where } };
const shed = Object.create(house);
shed.place = 'shed';
console.log(house.where(), house.room.where(), shed.where());
// --- new overrides bind
function Point(x, y) { this.x = x; this.y = y; }
const ignored = {};
const OnAxis = Point.bind(ignored, 0);
const p = new OnAxis(5);
console.log(p, ignored, p instanceof Point, p instanceof OnAxis);
// --- this at the top level
var a = 1;
let b = 2;
function c() {}
console.log(this === globalThis, this.a, this.b, this.c);
// --- extending a built-in prototype
Array.prototype.last = function () { return this[this.length - 1]; };
String.prototype.shout = function () { return this.toUpperCase() + '! ' + typeof this; };
Number.prototype.double = function () { return this * 2; };
console.log([1, 2, 3].last(), 'hey'.shout(), (21).double());
for (const key in ['x']) console.log(key);
