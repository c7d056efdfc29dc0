// --- round, floor, ceil and trunc
console.table([2.5, -2.5, 0.4, -0.4, 7.9].map(x => ({
  x, round: Math.round(x), floor: Math.floor(x), ceil: Math.ceil(x), trunc: Math.trunc(x),
})));
// --- largest and smallest in an array
const temps = [18, -4, 31.5, 7];
console.log(Math.max(...temps), Math.min.apply(null, temps));
console.log(Math.max(temps), Math.max(), Math.min(), Math.max(1, '5', null));
// --- the constants
console.log(Math.PI, Math.E, Math.SQRT2, Math.SQRT1_2);
console.log({ ln2: Math.LN2, ln10: Math.LN10, log2e: Math.LOG2E, log10e: Math.LOG10E });
Math.PI = 3;
console.log(Math.PI);
// --- area of a circle
function circle(r) {
  return { radius: r, area: Math.PI * r ** 2, circumference: 2 * Math.PI * r };
}
console.log(circle(1), circle(2.5));
// --- powers and roots
console.log(Math.pow(2, 10), Math.pow(4, 0.5), Math.pow(-8, 1 / 3), Math.pow(0, 0));
console.log(Math.sqrt(144), Math.sqrt(2), Math.sqrt(-1), Math.cbrt(-27));
console.log(Math.sqrt(2) * Math.sqrt(2));
// --- distance between two points
const p = { x: 1, y: 2 }, q = { x: 4, y: 6 };
console.log(Math.sqrt((q.x - p.x) ** 2 + (q.y - p.y) ** 2), Math.hypot(q.x - p.x, q.y - p.y));
console.log((Math.atan2(q.y - p.y, q.x - p.x) * 180 / Math.PI).toFixed(2) + '°');
// --- degrees and radians
const rad = deg => deg * Math.PI / 180;
for (const deg of [0, 30, 45, 60, 90]) {
  console.log(deg, Math.sin(rad(deg)).toFixed(4), Math.cos(rad(deg)).toFixed(4));
}
console.log(Math.sin(Math.PI), Math.cos(Math.PI));
// --- logarithms
console.log(Math.log(Math.E), Math.log10(1000), Math.log2(1024));
console.log(Math.log(0), Math.log(-1), Math.exp(0));
const digits = n => Math.floor(Math.log10(n)) + 1;
console.log([7, 42, 98765].map(digits));
// --- clamp and interpolate
const clamp = (x, lo, hi) => Math.min(Math.max(x, lo), hi);
const lerp = (a, b, t) => a + (b - a) * t;
console.log([-5, 50, 500].map(x => clamp(x, 0, 100)));
console.log([0, 0.1, 0.33, 1].map(t => lerp(1, 4, t)));
// --- mean, median and standard deviation
const data = [4, 8, 15, 16, 23, 42];
const mean = data.reduce((a, b) => a + b) / data.length;
const median = (data[2] + data[3]) / 2;
const variance = data.reduce((sum, x) => sum + (x - mean) ** 2, 0) / data.length;
console.log({ mean, median, variance, deviation: Math.sqrt(variance) });
// --- greatest common divisor
const gcd = (a, b) => b === 0 ? Math.abs(a) : gcd(b, a % b);
const lcm = (a, b) => a * b / gcd(a, b);
console.log(gcd(48, -18), lcm(4, 6));
console.log(Array.from({ length: 20 }, (_, i) => i + 1).reduce(lcm));
// --- solve a quadratic equation
function solve(a, b, c) {
  const d = b * b - 4 * a * c;
  if (d < 0) return 'no real roots';
  return [(-b + Math.sqrt(d)) / (2 * a), (-b - Math.sqrt(d)) / (2 * a)];
}
console.log(solve(1, -3, 2), solve(1, -1, -1), solve(1, 0, 1), solve(1, 0, 0));
// --- monthly loan payment
function payment(principal, yearlyRate, years) {
  const r = yearlyRate / 12;
  return principal * r / (1 - Math.pow(1 + r, -years * 12));
}
[10, 20, 30].forEach(y => console.log('%d years: $%s', y, payment(200000, 0.045, y).toFixed(2)));
// --- sign and absolute value
console.log([-3, 0, -0, 8, 'x'].map(Math.sign));
console.log(Math.abs(-7.5), Math.abs('-2'), Math.abs(null), Math.abs([]), Math.abs({}));
// --- a seeded dice roller
let seed = 2024;
function next() {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return seed / 2 ** 32;
}
console.log(next());
console.log(Array.from({ length: 30 }, () => Math.floor(next() * 6) + 1));
// --- square root by Newton's method
let guess = 10;
for (let step = 1; Math.abs(guess * guess - 10) > 1e-12; step++) {
  guess = (guess + 10 / guess) / 2;
  console.log(`step ${step}: ${guess}`);
}
// --- approximate pi with a series
let sum = 0;
for (let k = 0; k < 10000; k++) sum += (-1) ** k / (2 * k + 1);
console.log(4 * sum, Math.PI - 4 * sum);
// --- round to the nearest step
const roundTo = (x, step) => Math.round(x / step) * step;
console.log(roundTo(47, 5), roundTo(1234, 100), roundTo(3.37, 0.25), roundTo(0.29, 0.1));
console.log(Math.fround(5.5), Math.fround(5.05), 32 - Math.clz32(1000));
