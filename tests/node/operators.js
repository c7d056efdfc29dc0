// Every operator on every pair of awkward values: the result or the error's type, and the user's calls in order.
let calls = [];
const spy = (name, result) => function (...given) { calls.push(name + given); return typeof result == "function" ? result() : result; };
const thrower = () => { throw new RangeError(); };
const watched = target => new Proxy(target, { get(target, key) { calls.push(String(key)); return target[key]; } });
const symbol = Symbol("s"), shared = {};

const makers = [
  ...[undefined, null, true, false, 0, -0, 1, -1, 2, 0.5, -1.5, 31, 32, 2 ** 31, 2 ** 32 + 1, 2 ** 53, 1e21, 1e-7, NaN, Infinity, -Infinity,
    "", " ", "\n\t", "\u00a0\ufeff", "\u0085", "0", "-0", "1", " 1 ", "+1", "1.", ".5", "1e3", "1e", "0x1f", "-0x1", "0b1", "0o7", "010", "1_0", "1n",
    "Infinity", "infinity", "NaN", "a", "B", "true", "null", "1,2", "[object Object]", "9007199254740993", "\u00e9", "e\u0301", "\ud800", "\u0661",
    0n, 1n, -1n, 2n, 31n, symbol, Symbol.iterator, shared].map(value => () => value),
  () => [], () => [[]], () => [0], () => [1], () => ["1"], () => [1, 2], () => [null], () => [undefined], () => [, ,], () => [[1], [2]], () => [symbol],
  () => { const a = [1]; a.push(a); return a; },
  () => ({}), () => Object.create(null), () => function f() {}, () => /1/, () => new Error("e"), () => new Map(), () => Math,
  () => new Number(1), () => new Number(NaN), () => new String("1"), () => new String(""), () => new Boolean(false), () => Object(1n), () => Object(symbol),
  () => new Date(0), () => new Date(1), () => new Date(NaN),
  () => ({ valueOf: spy("v", 1) }),
  () => ({ toString: spy("s", "1") }),
  () => ({ valueOf: spy("v", 0), toString: spy("s", "2") }),
  () => ({ valueOf: spy("v", {}), toString: spy("s", "2") }),
  () => ({ valueOf: spy("v", {}), toString: spy("s", {}) }),
  () => ({ valueOf: spy("v", null) }),
  () => ({ valueOf: spy("v", undefined) }),
  () => ({ valueOf: spy("v", true) }),
  () => ({ valueOf: spy("v", 1n) }),
  () => ({ valueOf: spy("v", symbol) }),
  () => ({ valueOf: 1, toString: spy("s", 1) }),
  () => ({ valueOf: spy("v", 1), toString: null }),
  () => ({ valueOf: spy("v", thrower) }),
  () => Object.create({ valueOf: spy("inherited", 2) }),
  () => Object.defineProperty({}, "valueOf", { get: spy("get", () => spy("v", 1)) }),
  () => ({ [Symbol.toPrimitive]: spy("p", 1), valueOf: spy("v", 2) }),
  () => ({ [Symbol.toPrimitive]: spy("p", {}) }),
  () => ({ [Symbol.toPrimitive]: null, valueOf: spy("v", 2) }),
  () => ({ [Symbol.toPrimitive]: 1 }),
  () => ({ [Symbol.toStringTag]: "Tagged" }),
  () => Object.assign([1], { join: spy("join", "2") }),
  () => Object.assign(new Date(0), { valueOf: spy("v", 1), toString: spy("s", "2") }),
  () => watched({}), () => watched([1]),
];

const binary = "== != === !== < > <= >= + - * / % ** << >> >>> & | ^ && || ?? in instanceof += -= ||=".split(" ").map(op => `x ${op} y`);
const unary = "+x; -x; !x; ~x; x++; --x; typeof x; `${x}`; ({ [x]: 1 }); Number(x); String(x); BigInt(x); parseInt(x); parseFloat(x); isNaN(x)".split("; ");

function describe(value) {
  if (Object(value) === value) return typeof value + Object.keys(value);
  return typeof value + ":" + (Object.is(value, -0) ? "-0" : JSON.stringify(String(value)));
}

function tryAll(forms, functions, label, ...operands) {
  const outcomes = functions.map((run, index) => {
    const values = operands.map(make => make());
    let outcome;
    calls = [];
    try {
      outcome = run(...values);
      // The spec leaves the last digits of a power to the engine.
      outcome = describe(forms[index] == "x ** y" && typeof outcome == "number" ? +outcome.toPrecision(13) : outcome);
    } catch (error) {
      outcome = error.name;
    }
    return `${forms[index]} ${outcome} ${calls}`;
  });
  console.log(`#${label} ${outcomes.join("; ")}`);
}

const [binaries, unaries] = [binary, unary].map(forms => forms.map(form => Function("x", "y", `return ${form}`)));
makers.forEach((x, row) => {
  tryAll(unary, unaries, row, x);
  makers.forEach((y, column) => tryAll(binary, binaries, [row, column], x, y));
});
