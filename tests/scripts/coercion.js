// --- hints from operators
let hints = [];
const p = { [Symbol.toPrimitive](h) { hints.push(h); return 1; } };
for (const f of [() => p == 1, () => p == null, () => p == p, () => p == 1n, () => p == Symbol.iterator, () => p + '', () => p < p, () => -p, () => `${p}`, () => ({})[p], () => p in {}, () => ({ [p]: 1 }), () => !p]) { hints = []; f(); console.log(String(f), hints); }
// --- hints from built-ins
let hints = [];
const p = { [Symbol.toPrimitive](h) { hints.push(h); return 1; } };
for (const f of [() => new Date(p), () => BigInt(p), () => parseInt(p, p), () => isNaN(p), () => [p].join(p), () => 'a'.padEnd(p), () => Math.max(NaN, p), () => Symbol(p), () => JSON.stringify(p), () => [].length = p, () => Error(p)]) { hints = []; f(); console.log(String(f), hints); }
// --- unusable conversion methods
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
const k = Symbol.toPrimitive;
attempt(() => +{ [k]: 1 }, () => +{ [k]: null, valueOf: () => 2 }, () => +{ [k]: () => ({}) }, () => '' + { [k]() {} }, () => Object.create(null) == 1, () => ({ valueOf: () => [], toString: () => 4 }) + 1, () => ({ valueOf: () => null }) == 0, () => Object(k) == k, () => String(Object(k)));
// --- the default hint of a Date
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
const d = new Date(0);
attempt(() => d + 1, () => d == 0, () => d <= 0, () => d[Symbol.toPrimitive]('number'), () => d[Symbol.toPrimitive]('other'), () => Date.prototype[Symbol.toPrimitive].call({ toString: () => 's', valueOf: () => 1 }, 'default'), () => +new Date(new Date(7)));
delete Date.prototype[Symbol.toPrimitive];
console.log(d + 1, d == 0);
// --- exact BigInt comparison
const big = 2n ** 53n + 1n;
console.log(big == 2 ** 53, big > 2 ** 53, big == '9007199254740993', Number(big), Number(big + 2n), BigInt(1e23), -big < -(2 ** 53), 1n < 1.5, -1n > -1.5, 1n >= NaN, 2n ** 1024n > Number.MAX_VALUE);
for (const s of ['', ' 1 ', '1.0', '1n', '0x1', '+1', '-0x1', '1e0', '-0', 'Infinity']) console.log([s], 1n == s, 0n == s, 0n < s, 0n >= s);
// --- toStringTag
const tag = x => Object.prototype.toString.call(x);
console.log([null, undefined, 1, '', true, 1n, Symbol(), [], tag, /a/, new Date(), Error(), Math, JSON, Reflect, new Map(), new Set().keys(), ''[Symbol.iterator](), new Proxy([], {}), new Proxy(new Date(), {}), (function () { return arguments; })()].map(tag).join('\n'));
console.log({ [Symbol.toStringTag]: 'X' } == '[object X]', { [Symbol.toStringTag]: 1 } + '');
// --- function source text
function  spaced ( a /* kept */ ) { return 'é😀' }
class A { static  s() {} get g() { return 1; } }
for (const f of [spaced, x=>x, A, A.s, Object.getOwnPropertyDescriptor(A.prototype, 'g').get, { ['a' + 1]() {} }.a1, Math.max, spaced.bind(), Function('a', 'b', 'c'), eval('(() => 1)'), Object.getOwnPropertyDescriptor(Map.prototype, 'size').get]) console.log(f + '');
// --- cyclic and unusual joins
const a = [1], b = [a, 2]; a.push(b);
console.log(a + '', b.join('-'), a.toLocaleString());
let fail = true; const c = [{ toString() { if (fail) throw 1; return 'again'; } }];
try { c + ''; } catch { fail = false; }
console.log(c + '', Object.assign([1], { join: 0 }) + '', Object.assign([1], { join: () => 7 }) + 1, [].join.call({ length: 3, 1: 'x' }));
// --- toString with a radix
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
for (const n of [255, -255.5, 0.1, 1 / 3, 2 ** 53, 1e21, 1e-7, -0, NaN]) console.log([2, 3, 16, 36].map(r => n.toString(r)).join(' '));
attempt(() => 1..toString(1), () => 1..toString(37), () => 9..toString('2.9'), () => 9..toString(undefined), () => 9..toString(null), () => (-255n).toString(16));
// --- toFixed, toPrecision and toExponential
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
for (const n of [0, -0, 0.5, 1.5, -2.5, 1.005, 1.45, 999.995, 25, 1e-7, -1e-7, 0.000001, 1e21, 123456789.125, 5e-324]) console.log(n.toFixed(), n.toFixed(2), n.toPrecision(1), n.toPrecision(4), n.toExponential(), n.toExponential(0));
attempt(() => 0.1.toFixed(60), () => 0.1.toPrecision(30), () => 1..toFixed(101), () => 1..toPrecision(0), () => NaN.toPrecision(0), () => NaN.toFixed(-1), () => Infinity.toExponential(-1));
// --- strings to numbers
for (const s of ['', '\n', '-', '+.5', '-0', '1e', '1e+2', '1e1000', '.e1', '1_0', '1,5', '1 2', '0X1f', '-0x1', '0b11', '0x1.8', '010', 'infinity', 'inf', 'Infinityx', 'NaN', '1n', '１', '\ufeff1\u00a0', '\u00851', '1\0']) console.log([s], +s, parseFloat(s), parseInt(s));
console.log(parseInt(1e-7), parseInt(null, 36), parseInt('0x1f', 16), parseInt('11', 2 ** 32 + 2), parseInt('123456789012345678901234567890'));
// --- numbers to strings
console.log([1e21, 1e20, 123456789012345680000, 1e-6, 1e-7, 1.5e-7, 0.1 + 0.2, 5e-324, 2 ** 53 + 2, 1e23, -1.5e300].join(' '));
// --- changed wrapper prototypes
Number.prototype.valueOf = () => 9; String.prototype.toString = () => 'changed'; Array.prototype.valueOf = () => 3;
console.log(1 + 1, new Number(1) + 1, `${'a'}`, `${new String('a')}`, new String('a') + '', [] == 3, `${[1]}`);
