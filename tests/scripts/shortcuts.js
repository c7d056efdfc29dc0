// Each shortcut, and what must make it step aside.
const log = console.log;

// Arrays are iterated without an iterator, until a script could see one.
const arrayIterator = Object.getPrototypeOf([].values());
const growing = [1];
for (const item of growing) if (item < 3) log(growing.push(item + 1));
for (const item of [1, 2, 3]) {
  arrayIterator.return = function () { log("return, before", this.next().value); return {}; };
  break;
}
delete arrayIterator.return;
const next = arrayIterator.next;
arrayIterator.next = Object.getPrototypeOf(new Set().values()).next;
let outcome = "no error";
try { [...[1]]; } catch (error) { outcome = error.name; }
arrayIterator.next = next;
log(outcome);

// A shape's list of keys follows deletions, additions and attributes.
const keyed = { a: 1, b: 2, c: 3 };
for (const key in keyed) { log(key); delete keyed.b; keyed.d = 4; }
Object.defineProperty(keyed, "a", { enumerable: false });
log(Object.keys(keyed), Object.keys(keyed) === Object.keys(keyed));
const parent = {}, child = Object.create(parent);
child.own = 1;
for (let round = 0; round < 2; round++, parent.late = 1) for (const key in child) log(round, key);

// Spread shares a shape only for plain properties.
const plain = { x: 1 }, copy = { ...plain, y: 2 };
copy.x = 3;
log(plain, copy, { ...Object.freeze({ x: 1 }), x: 2 }, { ...{ get x() { return 5; } } }, { __proto__: null, ...plain });

// A computed assignment still meets setters and read-only properties above it.
const guarded = Object.create(Object.defineProperties({}, { fixed: { value: 1 }, 7: { set(value) { log("set", value); } } }));
for (const key of ["fixed", 7, "7", "fresh"]) guarded[key] = key;
log(guarded);

// `replace` reads the flags through getters, once any has been replaced.
log("aa".replace(/a/g, "b"));
const flags = Object.getOwnPropertyDescriptor(RegExp.prototype, "global");
Object.defineProperty(RegExp.prototype, "global", { get: () => false });
const replaced = "aa".replace(/a/g, "b");
Object.defineProperty(RegExp.prototype, "global", flags);
log(replaced);

// One place that meets many shapes, and a method that changes under it.
const shapes = Array.from({ length: 9 }, (_, n) => Object.assign(Object.create(parent), { [`k${n}`]: n }));
const read = () => shapes.map(shape => shape.late).join("");
log(read(), read(), (shapes[4].late = 2, read()), (delete parent.late, read()));

// A switch finds the first equal case, whatever the subject's type.
const choose = subject => { switch (subject) { case 0: return "zero"; case "1": return "text"; case 1: return "one"; case 1: return "again"; default: return "none"; } };
log([0, -0, 1, 0.5 + 0.5, "1", "0", true, 1n].map(choose).join(" "));

// `arguments` of each kind and count, made twice.
function sloppy(first) { first = 9; return [...arguments].join(""); }
function strict() { "use strict"; try { return arguments.callee; } catch { return arguments.length; } }
for (let round = 0; round < 2; round++) log(sloppy(), sloppy(1), sloppy(1, 2), sloppy(..."0123456789"), strict(1, 2));

// Typed arrays, at their ends and after their buffer has gone.
const words = new Uint32Array(2), bytes = new Int8Array(words.buffer, 4, 2);
words[1] = -1; words[2] = 5; bytes[2] = 0;
log(words[1], words[2], bytes[1], bytes[2]);
structuredClone(words.buffer, { transfer: [words.buffer] });
log(words[0], (words[0] = 1, words.length));

// A function gets its properties late, and constant fields are each instance's own.
const late = () => {};
log(late.call === Function.prototype.call, late.name, "prototype" in late);
class Counter { count = 0; label = "a"; #secret = 1n; tick() { return ++this.count + `${this.#secret++}`; } }
const counter = new Counter();
log(counter.tick(), counter.tick(), new Counter().tick(), `<${"x".repeat(300)}${1}>`.length);

// A test of a local's type agrees with typeof, whatever name it asks for.
const typeTests = x => [
  typeof x === "undefined", typeof x === "null", typeof x == "boolean", typeof x === "number", typeof x !== "string",
  typeof x === "symbol", typeof x != "bigint", typeof x === "object", typeof x === "function", typeof x === "Object",
  typeof x === "object" === "true",
].map(Number).join("");
for (const x of [undefined, null, true, 1, 0.5, "", Symbol(), 1n, {}, [], log, Counter, new Proxy(log, {}), Object("")]) {
  log(typeTests(x));
}

// A number joins a string of any length and width.
log(["", "é", "€", "x".repeat(21), "x".repeat(96), "x".repeat(97)].map(head => (head + -0 + 1e21 + NaN + -0.5).slice(-15)));
