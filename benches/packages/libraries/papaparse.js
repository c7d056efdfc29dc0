import Papa from "papaparse";

const rows = Array.from({ length: 2000 }, (_, n) => ({ id: n, name: `Name, "${n}"`, share: n / 16, isOn: n % 2 === 0 }));
let count = 0;
for (let round = 0; round < 15; round++) count += Papa.parse(Papa.unparse(rows), { header: true, dynamicTyping: true }).data.length;
console.log(count);
