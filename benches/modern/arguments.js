// `arguments`, `apply`, `call` and `bind`, as older libraries use them.
function sum() {
  let total = 0;
  for (let i = 0; i < arguments.length; i++) total += arguments[i];
  return total;
}
function logged(action) {
  return function (first) { return first < 0 ? 0 : action.apply(this, arguments); };
}
function tail() { return Array.prototype.slice.call(arguments, 1); }
const wrapped = logged(sum), bound = sum.bind(null, 1);
let total = 0;
for (let i = 0; i < 200000; i++) total += wrapped(i % 3, 2, 3) + tail(1, 2, i).length + bound(2);
console.log(total);
