import { parse } from "acorn";

let count = 0;
for (let round = 0; round < 4; round++) count += JSON.stringify(parse(LARGE_SOURCE, { ecmaVersion: 2022, locations: true })).length;
console.log(count);
