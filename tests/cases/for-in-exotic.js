const keys = o => { const r = []; for (const k in o) r.push(k); return r.join(); };
console.log(keys(Object.setPrototypeOf([1, 2], { length: 0, x: 1 })));
console.log(keys(Object.setPrototypeOf(new String("ab"), [1, 2, 3])));
console.log(keys(Object.setPrototypeOf(new Uint8Array(2), [1, 2])));
console.log(keys(Object.setPrototypeOf(function () {}, { name: 1, length: 2, prototype: 3, x: 4 })));
console.log(keys(Object.create(Object.setPrototypeOf([7], { length: 0, 0: 1 }))));

const log = [];
const watched = target => new Proxy(target, new Proxy({}, { get: (_, trap) => (...all) => (log.push(`${trap} ${all[1] ?? ""}`), Reflect[trap](...all)) }));
for (const wrap of [watched, target => Object.create(watched(target))]) {
  const o = { a: 1, b: 2, c: 3, d: 4 };
  for (const k in wrap(o)) {
    log.push(`visit ${k}`);
    delete o.b;
    Object.defineProperty(o, "c", { enumerable: false });
  }
  console.log(log.splice(0).join("; "));
}
const o = { a: 1, b: 2 };
console.log([...(function* () { for (const k in new Proxy(o, {})) yield (delete o.b, k); })()]);
