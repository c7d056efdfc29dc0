// --- jobs, timers and immediates
setTimeout(() => console.log("10 ms"), 10);
setTimeout((a, b) => {
  console.log("first", a, b);
  setTimeout(() => console.log("later"), 200);
  setImmediate(() => console.log("immediate"));
  Promise.resolve().then(() => console.log("job of a timer"));
}, 100, 1, 2);
clearTimeout(+setTimeout(() => console.log("cleared")));
setInterval(() => console.log("unreferenced"), 1e6).unref();
queueMicrotask(() => console.log("microtask"));
(async () => {
  console.log("start");
  await null;
  console.log("after await");
  return Promise.resolve();
})().then(() => console.log("returned"));
Promise.resolve().then(() => console.log(1)).then(() => console.log(2)).then(() => console.log(3)).finally(() => console.log(4));
// --- an interval that clears itself
let count = 0;
const interval = setInterval(() => {
  console.log(++count);
  if (count === 3) clearInterval(interval);
}, "2");
try { setTimeout(console.log("called"), 1); } catch (error) { console.log(error.message); }
// --- combinators
const no = () => Promise.reject("no");
Promise.allSettled([1, no()]).then(console.log);
Promise.any([no(), no()]).catch((error) => console.log(error.message, error.errors));
Promise.race([new Promise(() => {}), 2]).then(console.log);
Promise.all([]).then(console.log);
// --- printing
const rejected = Promise.reject(3);
rejected.catch(() => {});
console.log(Promise.resolve({ a: 1 }), new Promise(() => {}), rejected, Object.keys(Promise.resolve("ab")));
console.log(function* g() {}, async function f() {}, async () => {}, async function* h() {});
console.log((function* () {})(), (async function* () {})(), new WeakMap(), new WeakSet(), new WeakRef({}));
console.log(new Uint8Array(200), new Float32Array([0.1]), new BigInt64Array(1), new Int8Array(0));
console.log(new ArrayBuffer(3), new DataView(new ArrayBuffer(120), 2), [[[new Uint8Array(1)]]]);
// --- structuredClone
const original = { when: new Date(0), set: new Set([[1]]), bytes: Uint8Array.of(1), list: [, 2], error: new RangeError("far") };
original.self = original;
const { error, ...copy } = structuredClone(original);
console.log(copy.self.self === copy.self, copy.set, copy.bytes, copy.list, copy.when, error instanceof RangeError);
try { structuredClone({ run() {} }); } catch (error) { console.log(error.name, error.code, error.message); }
console.log(new TextDecoder().decode(new TextEncoder().encode("é€\ud800")));
// --- weak entries outlive collections
const map = new WeakMap(), first = {}, symbol = Symbol();
let key = first;
for (let i = 0; i < 50; i++) map.set(key, (key = {}));
map.set(symbol, ["kept"]);
let length = 0;
for (key = first; map.has(key); key = map.get(key)) length++;
console.log(length, map.get(symbol), new WeakRef({ a: 1 }).deref());
