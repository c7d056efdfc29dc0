import _ from "lodash";

const rows = _.times(500, n => ({ id: n, team: `Team number ${n % 12}`, score: (n * 37) % 101, place: { city: `c${n % 7}` } }));
let total = 0;
for (let round = 0; round < 25; round++) {
  const copy = _.cloneDeep(rows);
  total += _(copy).groupBy("place.city").mapValues(group => _.sumBy(group, "score")).values().max();
  total += _.uniq(_.map(_.orderBy(copy, ["team", "score"], ["asc", "desc"]), row => _.kebabCase(row.team))).length;
  total += Number(_.isEqual(_.merge({}, copy[round], { score: 1 }), rows[round])) + _.template("<%= id %>")(copy[round]).length;
}
console.log(total);
