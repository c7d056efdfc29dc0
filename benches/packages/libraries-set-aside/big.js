import Big from "big.js";

let total = new Big(0);
for (let n = 1; n < 250; n++) total = total.plus(new Big(n).div(7).sqrt().times("1.0375")).round(20);
console.log(total.toFixed(10));
