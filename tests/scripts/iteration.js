// --- for-in order and shadowing
const keys = o => { const all = []; for (const k in o) all.push(k); return all; };
console.log(keys({ b: 1, 2: 1, a: 1, 1: 1, '-1': 1, '01': 1, 4294967295: 1, 4294967294: 1, [Symbol()]: 1 }));
console.log(keys(Object.create({ a: 1, b: 1, 0: 1 }, { a: { value: 1 }, c: { enumerable: true } })));
console.log(keys(null), keys(undefined), keys(5), keys('ab'), keys([1, , 3]), keys(new Proxy({ p: 1 }, {})));
// --- for-in while mutating
const o = { a: 1, b: 2, c: 3 }, list = [1, 2, 3];
for (const k in o) { console.log(k); delete o.b; o.d = 4; }
for (const k in list) { console.log(k); list.pop(); }
// --- loop targets
var o = {}, all = [], i = 0;
for (o.key in { a: 1, b: 1 });
for (all[i++] of 'x😀\ud800');
for (var legacy = 5 in {});
for (var of of [1]);
for (var k in 0, { last: 1 });
console.log(o, all, legacy, of, k);
// --- for-of closes on every early exit
function counter(limit) {
  let n = 0;
  return {
    [Symbol.iterator]() { return this; },
    next() { console.log('next'); return { value: ++n, done: n > limit }; },
    return() { console.log('closed'); return {}; },
  };
}
for (const x of counter(1));
for (const x of counter(3)) break;
(function () { for (const x of counter(3)) try { return; } finally { console.log('finally'); } })();
outer: for (const y of [1]) for (const x of counter(3)) continue outer;
try { for (const x of counter(3)) throw 'thrown'; } catch (e) { console.log(e); }
// --- the iterator protocol
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
let n = 0;
const it = { get next() { console.log('get next'); return () => ({ get done() { console.log('done'); return n++; }, get value() { console.log('value'); return 1; } }); } };
for (const x of { [Symbol.iterator]: () => it }) console.log(x);
attempt(() => [...{ [Symbol.iterator]: () => 1 }], () => [...{ [Symbol.iterator]: () => ({ next: () => 1 }) }]);
const values = [1, 2, 3].values();
for (const x of values) break;
console.log([...values], values.next());
// --- built-ins close iterators
function counter(limit) {
  let n = 0;
  return {
    [Symbol.iterator]() { return this; },
    next() { console.log('next'); return { value: ++n, done: n > limit }; },
    return() { console.log('closed'); return {}; },
  };
}
try { new Map(counter(2)); } catch (e) { console.log(e.name); }
try { Object.fromEntries(counter(2)); } catch (e) { console.log(e.name); }
try { Array.from(counter(2), () => { throw 'stop'; }); } catch (e) { console.log(e); }
// --- collections changed while iterating
const list = [1, 2], set = new Set([1, 2, 3]), map = new Map([[1, 1], [2, 2]]), seen = [];
for (const x of list) if (x < 3) list.push(x + 2);
for (const x of set) { seen.push(x); if (seen.length === 1) { set.delete(2); set.delete(1); set.add(1); } }
for (const [k] of map) { seen.push(k); if (k === 1) { map.clear(); map.set(9, 9); } }
const spent = list.keys(); [...spent]; list.push(0);
console.log(list, seen, spent.next());
const big = new Set(Array(100).keys()), cursor = big.values();
cursor.next();
for (let i = 0; i < 98; i++) big.delete(i);
console.log([...cursor]);
// --- labels, switch and finally
a: b: for (let i = 0; i < 3; i++) { switch (i) { case 0: continue a; case 1: break; default: break b; } console.log(i); }
block: { try { break block; } finally { console.log('finally'); } console.log('skipped'); }
console.log((() => { for (;;) try { return 1; } finally { break; } return 2; })());
console.log((() => { let x = 1; try { return x; } finally { x = 2; } })());
switch (3) { case 1: console.log(1); default: console.log('default'); case 2: console.log(2); }
do { continue; } while (console.log('test'));
