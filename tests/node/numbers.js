// Formats and parses seeded numbers in every way that the library offers.
let seed = 93;
const below = limit => (seed = (seed * 48271) % 2147483647) % limit;
const makers = [
  () => below(100000) / 1000,
  () => (below(2000) + 0.5) / 2 ** below(6),
  () => Number(`${below(1e9)}${below(1e9)}e${below(60) - 45}`),
  () => -Number(`${below(1e9)}e${below(600) - 320}`),
  () => below(1000),
];

for (let round = 0; round < 4000; round++) {
  const x = makers[round % makers.length](), digits = below(22), radix = 2 + below(35);
  console.log("#" + x, x.toFixed(digits), x.toPrecision(digits + 1), x.toExponential(digits), x.toExponential(), x.toString(radix), x.toLocaleString(),
    parseInt(x), parseInt(Math.trunc(x % 1e15).toString(radix), radix), Math.round(x), Math.fround(x), Math.hypot(x, 3, digits), x | 0, x >>> 0, x % 7,
    new Date(x * 1e6).toUTCString(), Date.parse(new Date(x * 1e9).toJSON()));
}
