import Decimal from "decimal.js";

Decimal.set({ precision: 50 });
let total = new Decimal(0);
for (let n = 1; n < 400; n++) total = total.plus(new Decimal(n).div(7).sqrt().times("1.0375").ln());
console.log(total.toFixed(20));
