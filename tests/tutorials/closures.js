// --- a counter
function makeCounter() {
  let count = 0;
  return () => ++count;
}
const a = makeCounter(), b = makeCounter();
console.log(a(), a(), a(), b(), a, typeof count);
// --- var and let in a loop
const withVar = [], withLet = [], withIife = [];
for (var i = 0; i < 3; i++) withVar.push(() => i);
for (let j = 0; j < 3; j++) withLet.push(() => j);
for (var k = 0; k < 3; k++) (function (n) { withIife.push(() => n); })(k);
console.log(withVar.map(f => f()), withLet.map(f => f()), withIife.map(f => f()));
// --- the module pattern
var todo = (function () {
  var items = [];
  function add(text) { return items.push({ text: text, done: false }); }
  return { add: add, list: function () { return items.slice(); } };
})();
todo.add('buy milk');
console.log(todo, todo.items, todo.list());
// --- memoize
function memoize(fn) {
  const cache = new Map();
  const wrapped = n => cache.has(n) ? cache.get(n) : cache.set(n, fn(n)).get(n);
  wrapped.cache = cache;
  return wrapped;
}
const fib = memoize(n => n < 2 ? n : fib(n - 1) + fib(n - 2));
console.log(fib(5), fib);
console.log(fib(80));
// --- run only once
function once(fn) {
  let done = false, result;
  return function (...args) {
    if (!done) { done = true; result = fn.apply(this, args); }
    return result;
  };
}
const init = once(x => { console.log('starting'); return x * 2; });
console.log(init(1), init(50));
// --- curry
const curry = fn => function next(...args) {
  return args.length >= fn.length ? fn(...args) : (...more) => next(...args, ...more);
};
const volume = curry((l, w, h) => l * w * h);
console.log(volume(2)(3)(4), volume(2, 3)(4), volume(2), volume);
// --- sum with any number of calls
function sum(a) {
  const add = b => sum(a + b);
  add.valueOf = () => a;
  return add;
}
console.log(+sum(1)(2)(3), sum(5)(5) == 10, sum(1));
// --- compose and pipe
const pipe = (...fns) => x => fns.reduce((v, f) => f(v), x);
const compose = (...fns) => x => fns.reduceRight((v, f) => f(v), x);
const inc = x => x + 1, double = x => x * 2;
console.log(pipe(inc, double)(5), compose(inc, double)(5), [inc, double]);
// --- hoisting
console.log(x, typeof declared, typeof assigned);
var x = 1;
function declared() {}
var assigned = function () {};
(function () {
  console.log(x);
  var x = 2;
  console.log(x);
})();
// --- the temporal dead zone
let value = 'outer';
{
  try { console.log(value); } catch (e) { console.log(e.name, e.message); }
  let value = 'inner';
  console.log(value);
}
console.log(value);
// --- scope is lexical
const who = 'global';
function show() { return who; }
function caller() {
  const who = 'local';
  return [show(), (() => who)()];
}
console.log(caller());
// --- a stale closure
function create() {
  let n = 0;
  const message = `n is ${n}`;
  return { n, inc() { n++; }, stale: () => message, fresh: () => `n is ${n}` };
}
const c = create();
c.inc(); c.inc();
console.log(c.n, c.stale(), c.fresh());
// --- an accidental global
(function () {
  var a = b = 3;
})();
console.log(typeof a, typeof b, globalThis.b);
// --- a named function expression
const fact = function self(n) {
  self = null;
  return n <= 1 ? 1 : n * self(n - 1);
};
console.log(fact(5), fact.name, fact);
// --- the arguments object
function sloppy(a) { arguments[0] = 'changed'; console.log(a, arguments); }
function strict(a) { 'use strict'; arguments[0] = 'changed'; console.log(a, arguments.length); }
sloppy('kept', 2);
strict('kept', 2);
console.log(((a, b = 1, c) => {}).length, ((...rest) => {}).length);
// --- a tiny store
function createStore(reducer, state) {
  const listeners = [];
  return {
    subscribe: fn => listeners.push(fn),
    dispatch(action) { state = reducer(state, action); listeners.forEach(fn => fn(state)); },
  };
}
const store = createStore((s, a) => ({ ...s, todos: [...s.todos, a] }), { user: 'me', todos: [] });
store.subscribe(console.log);
store.dispatch({ id: 1, text: 'learn closures' });
store.dispatch({ id: 2, text: 'use them' });
// --- a function declared in a block
console.log(typeof inner);
if (true) {
  console.log(inner());
  function inner() { return 'hoisted in the block'; }
  var leaks = 1;
  let stays = 2;
}
console.log(typeof inner, typeof leaks, typeof stays);
// --- a trampoline
const trampoline = fn => (...args) => {
  let result = fn(...args);
  while (typeof result === 'function') result = result();
  return result;
};
const sumTo = (n, acc = 0) => n === 0 ? acc : () => sumTo(n - 1, acc + n);
console.log(trampoline(sumTo)(100000));
