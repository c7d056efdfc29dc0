import JSON5 from "json5";

const rows = Array.from({ length: 300 }, (_, n) => ({ id: n, "long name": `It's "${n}"`, share: n / 16, tags: [true, null] }));
let count = 0;
for (let round = 0; round < 10; round++) count += JSON5.parse(JSON5.stringify(rows, null, 2)).length;
console.log(count);
