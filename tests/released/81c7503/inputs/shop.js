const price = { valueOf() { return "5" * 1 } };
for (const offer of [3, 4, 5, 6, 7]) if (price == offer) console.log("sold\nfor " + offer);
const label = `${[1, 2]}`, seen = {};
if (label) seen[1] = !label;
let count = "1";
count++;
count += null;
[1, 2].length = "1";
console.log(Math.max("3", count), label || "none", "10" < 9);
function unused(a) { return a != 1 }
price == null;
"1" == 1;
2 == 2;
