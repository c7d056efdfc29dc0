const fromEnd = [];
fromEnd.label = "kept";
for (let i = 9999; i >= 0; i--) if (i % 7) fromEnd[i] = i;
console.log(fromEnd.length, Object.keys(fromEnd).length, fromEnd.shift(), fromEnd.shift(), 5 in fromEnd, fromEnd.pop(), fromEnd.label);

const fixed = [];
Object.defineProperty(fixed, 5000, { value: 1 });
for (let i = 4999; i >= 0; i--) fixed[i] = i;
fixed[5000] = 2;
console.log(fixed[5000], fixed[17]);

const presized = new Array(8);
presized[0] = "a"; presized[1] = "b";
console.log(presized.shift(), presized.pop(), presized.unshift("c"), presized.splice(1, 3, "d", "e"), presized.splice(3, 1), presized.push("f"), presized);
const empty = new Array(2);
console.log(empty.shift(), empty.shift(), empty.shift(), empty.length);

const marks = "\u0316\u0301".repeat(200);
console.log(`a${marks}`.localeCompare(`a${"\u0301\u0316".repeat(200)}`), `a${marks}`.localeCompare(`b${marks}`));
