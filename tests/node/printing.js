// Prints seeded, nested values of every kind.
let seed = 1193;
const below = limit => (seed = (seed * 48271) % 2147483647) % limit;
const pick = items => items[below(items.length)];
const several = (count, make) => Array.from({ length: count }, make);

class Point { constructor() { this.x = below(100); } }
class Stack extends Array {}
class Tagged { get [Symbol.toStringTag]() { return "Tag"; } }
class Registry extends Map {}

const words = ["", "a", "it's", 'say "hi"', "'\"`", "two\nlines", "tab\t\\", "日本語", "😀", "\ud800", "\x1b\x7f", "key", "a-b", "$x", "_1", "7", "lorem ipsum dolor sit amet"];
const key = () => pick([pick(words), "k" + below(9), "name", below(5), Symbol(pick(["s", ""])), "a rather long property name"]);
const leaves = [
  () => below(10), () => below(100000) - 500, () => below(1000) / 8, () => pick([-0, NaN, Infinity, 1e21, 1e-7]), () => BigInt(below(1e6)),
  () => pick(words), () => pick(words).repeat(below(12)), () => pick([true, false, null, undefined]), () => Symbol(pick(["s", "a b", undefined])),
  () => pick([function named() {}, () => {}, Point, Stack, class {}, Math.max, Point.bind()]), () => new Date(below(2e9) * 1000), () => /a[/]\/b/gi,
  () => pick([new Number(-0), new String("ab"), new Boolean(true), Object(1n), Object(Symbol("w")), new Date(NaN)]),
];

function decorate(object, depth, count) {
  several(count, () => { const name = key(); if (name !== "name" || typeof object != "function") object[name] = value(depth); });
  if (below(12) == 0) object.self = object;
  if (below(12) == 0) Object.defineProperty(object, "access", { enumerable: true, ...pick([{ get() {} }, { set(_) {} }, { get() {}, set(_) {} }]) });
  return object;
}

const branches = [
  depth => several(below(9), () => value(depth)),
  () => several(pick([7, 16, 17, 26, 27, 60, 100, 101, 130]), pick(leaves)),
  depth => { const holes = several(below(12), () => value(depth)); several(below(6), () => delete holes[below(12)]); holes.length += below(3); return holes; },
  depth => decorate({}, depth, below(7)),
  depth => decorate({}, depth, below(3)),
  depth => decorate(pick([new Point(), new Tagged(), Object.create(null), [1, 2], Stack.of(1), function f() {}, new Date(0), /x/, new Number(1)]), depth, below(3)),
  depth => new (pick([Map, Registry]))(several(below(4), () => [value(depth), value(depth)])),
  depth => new Set(several(below(9), () => value(depth))),
  depth => pick([new Map([[value(depth), value(depth)]]), new Set([value(depth)]), new Set()])[pick(["keys", "values", "entries"])](),
  depth => (function () { return arguments; })(...several(below(3), () => value(depth))),
  depth => new Proxy({ a: value(depth), b: value(depth) }, {}),
];

const value = depth => (depth > 0 && below(5) < 3 ? pick(branches)(depth - 1) : pick(leaves)());

for (let round = 0; round < 3000; round++) console.log("#" + round, pick(branches)(below(4)));
