// A pipeline of generators, and a tree walked with yield*.
function* count(end) {
  for (let i = 0; i < end; i++) yield i;
}
function* map(source, change) {
  for (const value of source) yield change(value);
}
function* walk(depth) {
  if (depth > 0) yield* walk(depth - 1);
  yield depth;
  if (depth > 0) yield* walk(depth - 1);
}

let sum = 0;
for (const value of map(count(2000000), (n) => n % 7)) sum += value;
for (const depth of walk(15)) sum += depth;
const numbers = count(1000000);
for (let step = numbers.next(); !step.done; step = numbers.next()) sum += step.value & 1;
console.log(sum);
