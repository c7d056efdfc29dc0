// Sorting records with a comparator, and grouping them through small callbacks.
let seed = 1;
const random = () => (seed = seed * 16807 % 2147483647) % 1000;
let total = 0;
for (let round = 0; round < 10; round++) {
  const rows = Array.from({ length: 10000 }, () => ({ score: random(), team: `t${random() % 20}` }));
  rows.sort((a, b) => b.score - a.score || (a.team < b.team ? -1 : a.team > b.team ? 1 : 0));
  const teams = rows.reduce((groups, row) => ((groups[row.team] ??= []).push(row), groups), {});
  total += Object.entries(teams).map(([, members]) => members[0].score).reduce((a, b) => a + b);
}
console.log(total);
