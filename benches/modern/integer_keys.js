// Plain objects used as tables, with integer keys.
let total = 0;
for (let round = 0; round < 40; round++) {
  const table = {};
  for (let i = 0; i < 20000; i++) table[i * 7 % 5003] = (table[i * 7 % 5003] || 0) + 1;
  for (const key in table) total += table[key];
}
console.log(total);
