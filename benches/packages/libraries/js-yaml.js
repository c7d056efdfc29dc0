import { dump, load } from "js-yaml";

const services = Array.from({ length: 200 }, (_, n) => ({ name: `service-${n}`, port: 8000 + n, weight: n / 8, isOn: n % 2 === 0, notes: "one\ntwo", hosts: ["a.test", "0"], owner: null }));
let count = 0;
for (let round = 0; round < 12; round++) count += load(dump({ services })).services.length;
console.log(count);
