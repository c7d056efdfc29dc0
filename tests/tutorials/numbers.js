// --- why is 0.1 + 0.2 not 0.3
console.log(0.1 + 0.2, 0.1 + 0.2 === 0.3);
console.log(Math.abs(0.1 + 0.2 - 0.3) < Number.EPSILON);
console.log(0.1 * 3, 1.1 * 1.1, 0.3 - 0.1, (0.1).toFixed(20));
// --- round to two decimals
console.log((3.14159).toFixed(2), typeof (3.14159).toFixed(2));
console.log((1.005).toFixed(2), Math.round(1.005 * 100) / 100);
console.log(Number(Math.round('1.005e2') + 'e-2'));
console.log((2.5).toFixed(), (-1.5).toFixed(), (-0.001).toFixed(2), +(5).toFixed(2));
// --- parseInt, parseFloat and Number
for (const s of ['42px', '3.7em', '', ' 12 ', '0x1f', '1e3', '.5', 'abc', '1,000']) {
  console.log(JSON.stringify(s), parseInt(s), parseFloat(s), Number(s));
}
// --- convert between bases
console.log((255).toString(2), (255).toString(8), (255).toString(16), (123456).toString(36));
console.log(parseInt('1010', 2), parseInt('ff', 16), parseInt('z', 36), parseInt('129', 2));
console.log((-5).toString(2), (-5 >>> 0).toString(2), (0.625).toString(2));
// --- isNaN versus Number.isNaN
console.log(isNaN('hello'), Number.isNaN('hello'), Number.isNaN(0 / 0));
console.log(isFinite('12'), Number.isFinite('12'), isFinite(null));
console.log(NaN === NaN, Object.is(NaN, NaN), typeof NaN);
// --- the largest safe integer
const max = Number.MAX_SAFE_INTEGER;
console.log(max, max + 1, max + 2, max + 1 === max + 2);
console.log(Number.isSafeInteger(max + 1), Number.isInteger(5.0), 9999999999999999);
console.log(Number.MAX_VALUE, Number.MIN_VALUE, Number.MAX_VALUE * 2);
// --- BigInt basics
const big = 2n ** 64n;
console.log(big, typeof big, big.toString(16), `${big}`);
console.log(7n / 2n, -7n % 3n, BigInt('9007199254740993') + 1n);
console.log(1n == 1, 1n === 1, 2n > 1.5, Number(big), [0n, -3n]);
// --- factorial with BigInt
let exact = 1n, rough = 1;
for (let i = 1; i <= 30; i++) {
  exact *= BigInt(i);
  rough *= i;
}
console.log(exact, rough);
console.log([...String(exact)].reduce((sum, d) => sum + +d, 0));
// --- thousands separators
const n = 1234567.891;
console.log(n.toLocaleString(), (1000).toLocaleString(), (-0.5).toLocaleString());
console.log('$' + n.toFixed(2).replace(/\B(?=(\d{3})+(?!\d))/g, ','));
// --- toPrecision and toExponential
const x = 123.456;
console.log(x.toPrecision(4), x.toPrecision(2), x.toPrecision(8));
console.log(x.toExponential(), x.toExponential(1), (0.00001234).toPrecision(2));
// --- when numbers switch to exponents
console.log(1e20, 1e21, 123456789e15);
console.log(0.000001, 0.0000001, 1.5e-10);
console.log(parseInt(0.0000005), (1e21).toFixed(2));
// --- negative zero and infinity
console.log(-0, 0 * -1, String(-0), [-0], JSON.stringify(-0));
console.log(0 === -0, Object.is(0, -0), 1 / -0);
console.log(Infinity - Infinity, Infinity * 0, 5 / Infinity);
// --- number literals
console.log(0b1010, 0o17, 0xFF, 1_000_000, 2.5e3, .5, 5.);
console.log(010, 089);
console.log(5..toString(), 5.0.toFixed(1));
// --- remainder is not modulo
const mod = (a, n) => ((a % n) + n) % n;
console.log(-7 % 3, mod(-7, 3), 7 % -3);
console.log(5.5 % 2, 5 % 0, -4 % 2);
// --- bitwise operators
console.log(5 & 3, 5 | 3, 5 ^ 3, ~5);
console.log(1 << 31, 1 << 32, -16 >> 2, -16 >>> 28);
console.log(~~4.9, -4.9 | 0, 2 ** 32 + 5 | 0);
// --- hex colours and rgb
const toHex = (...rgb) => '#' + rgb.map(c => c.toString(16).padStart(2, '0')).join('');
function toRgb(hex) {
  const n = parseInt(hex.slice(1), 16);
  return { r: n >> 16 & 255, g: n >> 8 & 255, b: n & 255 };
}
console.log(toHex(255, 8, 120), toRgb('#1e90ff'));
// --- human readable file sizes
function formatBytes(bytes) {
  if (bytes === 0) return '0 B';
  const i = Math.floor(Math.log(bytes) / Math.log(1024));
  return parseFloat((bytes / 1024 ** i).toFixed(2)) + ' ' + ['B', 'KB', 'MB', 'GB'][i];
}
console.log([0, 999, 1536, 5e6, 7.3e9].map(formatBytes));
// --- increment before and after
let i = 5;
console.log(i++, i, ++i, i--, --i);
let j = 1;
j += j++ + ++j;
console.log(j, 2 ** 3 ** 2, (-2) ** 2, 2 ** -1);
