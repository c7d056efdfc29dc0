import { List, Map, Range, fromJS } from "immutable";

let total = 0;
for (let round = 0; round < 12; round++) {
  let map = Map();
  for (let n = 0; n < 3000; n++) map = map.set(`key${n}`, n);
  const list = List(Range(0, 3000)).map(n => (n * 7919) % 1000).filter(n => n % 2 === 1).sort();
  total += map.reduce((sum, n) => sum + n, 0) + list.groupBy(n => n % 10).size + fromJS({ a: [{ b: 1 }] }).setIn(["a", 0, "b"], round).getIn(["a", 0, "b"]);
}
console.log(total);
