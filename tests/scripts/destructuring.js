// --- defaults
const [a = 1, b = 2, c = a + 1, , d = 4] = [undefined, null, , 9];
const { x = 1, y: { z = x + 1 } = {}, f = () => {}, g: h = class {}, i = (0, () => {}) } = {};
console.log(a, b, c, d, x, z, f.name, h.name, i.name === '');
try { let [p = q, q] = []; } catch (e) { console.log(e.name); }
// --- rest
const s = Symbol('s');
const { a, ['b']: b, 1: one, ...rest } = Object.defineProperty({ __proto__: { up: 1 }, a: 1, b: 2, 1: 1, 2: 2, get c() { return 3; }, [s]: 4 }, 'hidden', { value: 1 });
const [first, ...[second, ...{ length }]] = 'a😀cd';
const { ...letters } = 'hi', { ...none } = 5;
console.log(rest, first, second, length, letters, none);
// --- spread
console.log([...[1, , 3], , ...'ab', ...new Map([[1, 2]])], { ...null, ...1, ...'a', ...[, 7] }, Math.max(...[], 1, ...[2]));
console.log({ set a(v) { throw 1; }, ...{ a: 1 } }, Object.keys({ ...JSON.parse('{"__proto__":1}') }), new Array(...[2]));
// --- closing the iterator
function counter(limit) {
  let n = 0;
  return {
    [Symbol.iterator]() { return this; },
    next() { console.log('next'); return { value: ++n, done: n > limit }; },
    return() { console.log('closed'); return {}; },
  };
}
var [] = counter(3);
var [a] = counter(3);
var [a, , b] = counter(1);
var [...all] = counter(1);
try { var [{ x: { y } }] = counter(3); } catch (e) { console.log(e.name); }
// --- errors from the iterator
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
const make = methods => ({ [Symbol.iterator]: () => ({ next: () => ({}), ...methods }) });
attempt(() => { [] = make({ return: () => 1 }); }, () => { [] = make({ return: null }); }, () => { [] = make({ return: 1 }); });
attempt(() => { const [a = missing] = make({ return() { throw new RangeError(); } }); });
attempt(() => { const [a] = make({ next() { throw new RangeError(); }, return() { console.log('closed'); } }); });
// --- evaluation order
const note = (name, v) => (console.log(name), v), target = {};
({ [note('key', 'a')]: note('target', target).a = note('default', 1), b: target[note('index', 'b')] } = note('source', { get a() { note('get a'); }, get b() { return note('get b', 2); } }));
console.log(target);
// --- assignment patterns
let a = 1, b = 2, o = {}, list = [0, 1], i = 0;
[a, b] = [b, a];
[i, list[i]] = [1, 9];
[(o.x), ...o.rest] = [1, 2, 3];
console.log(a, b, list, o, ({ a } = { a: 5, z: 1 }), [a] = [b] = [7, 8], a, b);
(function () { let p = [1, 2], q; [p, q] = p; let r = { r: 3, s: 4 }, s; ({ r, s } = r); console.log(p, q, r, s); })();
// --- parameters, loops and catch
function f({ a, b = a } = { a: 1 }, [c] = [b + 1], ...{ length }) { return [a, b, c, length]; }
console.log(f(), f({ a: 2 }, 'x', 0, 0), f.length, (({}, [], c = 1, d) => {}).length);
for (const { length, 0: first } in { abc: 1 }) console.log(length, first);
try { throw { code: [4] }; } catch ({ code: [n], more = n + 1 }) { console.log(n, more); }
// --- a replaced array iterator is honoured
const original = Array.prototype[Symbol.iterator];
Array.prototype[Symbol.iterator] = function () { return original.call(this.toReversed()); };
const [a, b] = [1, 2], copy = [...[1, 2]], seen = [];
for (const x of [1, 2]) seen.push(x);
Array.prototype[Symbol.iterator] = original;
const proto = Object.getPrototypeOf([].values()), next = proto.next;
proto.next = () => ({ done: true });
const empty = [...[1]], [c] = [1];
proto.next = next;
console.log(a, b, copy, seen, empty, c);
