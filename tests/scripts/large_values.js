// Long substrings share their parent's text, and huge BigInts are worked on in pieces.
const mixed = "a".repeat(300) + "€" + "b".repeat(900);
const keys = { ["b".repeat(400)]: "narrow", ["a".repeat(100) + "€" + "b".repeat(400)]: "wide" };
console.log(keys[mixed.slice(-400)], keys[mixed.slice(200, 701)], mixed.slice(301) === "b".repeat(900));
let agreed = 0;
for (let start = 0; start < mixed.length; start += 7)
  for (const end of [mixed.length, 1000, 301, 300]) agreed += mixed.slice(start, end) === [...mixed].slice(start, end).join("");
for (let rest = mixed; rest; rest = rest.slice(5)) agreed += mixed.endsWith(rest);
console.log(agreed);

const x = 3n ** 900000n + 1n, y = -(7n ** 150000n) - 5n, digest = (n) => n % 1000000007n;
console.log(digest(x * x), digest(x * y), digest(x / y), digest(x % y), digest(y ** 3n), (x * y) / y === x, (x * y + 1n) / x === y + 1n);
const digits = y.toString();
console.log(digits.length, digits.slice(60000, 60020), BigInt(digits) === y, (10n ** 50000n).toString() === "1".padEnd(50001, "0"));
