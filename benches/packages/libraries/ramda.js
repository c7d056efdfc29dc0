import * as R from "ramda";

const rows = R.times(n => ({ id: n, team: n % 12, score: (n * 37) % 101 }), 500);
const best = R.pipe(R.filter(R.propSatisfies(R.lt(10), "score")), R.map(R.evolve({ score: R.inc })), R.sortBy(R.prop("score")), R.groupBy(row => `t${row.team}`), R.map(R.pipe(R.pluck("score"), R.uniq, R.sum)), R.values, R.reduce(R.max, 0));
let total = 0;
for (let round = 0; round < 80; round++) total += best(rows) + Number(R.equals(rows[round], R.assocPath(["score"], 1, rows[round])));
console.log(total);
