import { parseScript } from "esprima";

let count = 0;
for (let round = 0; round < 25; round++) count += parseScript(SOURCE, { loc: true, tokens: true }).tokens.length;
console.log(count);
