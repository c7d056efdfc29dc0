// --- plus and minus with strings
console.log('5' + 3, '5' - 3, '5' * '2', '10' / '4');
console.log(1 + 2 + '3', '1' + 2 + 3, 1 + +'2' + '2', 'A' - 'B' + '2');
console.log(['5' + - '2', '5' - - '2']);
// --- adding arrays and objects
console.log([[] + [], [] + {}, [1, 2] + [3], {} + []]);
console.log([5] * [2], [] - 1, [1, 2] - 1, +[], +[[]], +{});
// --- booleans in arithmetic
console.log(true + true, true - false, true + '1', -true, +false);
console.log(null + 1, undefined + 1, null + 'x', null * 5);
// --- double equals
console.log(0 == '', 0 == '0', '' == '0');
console.log(false == 'false', false == '0', true == '1', true == 2);
console.log(null == undefined, null == false, undefined == 0, ' \n' == 0);
// --- an array equals its negation
console.log([] == ![], [] == [], [] == false, !![]);
console.log([0] == false, [1] == true, [1, 2] == '1,2', [null] == '');
// --- null and zero
console.log(null > 0, null == 0, null >= 0);
console.log(undefined > 0, undefined == 0, undefined <= 0);
// --- truthy or falsy
const values = [0, -0, 0n, '', ' ', '0', 'false', null, undefined, NaN, [], {}, new Boolean(false), () => {}];
console.log(values.filter(Boolean));
console.log(values.filter(v => !v));
// --- typeof everything
for (const v of [1, 'a', true, undefined, null, 1n, Symbol(), {}, [], class {}, /x/, new Number(1)]) {
  console.log(v, typeof v);
}
console.log(typeof typeof 1);
// --- chained comparisons
console.log(1 < 2 < 3, 3 > 2 > 1, 1 == 1 == 1, 2 == 2 == 2);
console.log('2' > '12', '2' > 12, 'a' > 1, 'a' <= 1, [2] > 1);
// --- banana
console.log(('b' + 'a' + +'a' + 'a').toLowerCase());
console.log((![] + [])[+[]] + (![] + [])[+!+[]], +!+[] + +!+[], [+!+[]] + [+[]]);
// --- map with parseInt
console.log(['1', '7', '11'].map(parseInt));
console.log(['1', '7', '11'].map(Number));
console.log(parseInt(null, 24), parseInt('Infinity'), parseFloat('Infinity'));
// --- logical operators return an operand
console.log(0 || 'a', 1 && 'b', null && 'c', '' ?? 'd', undefined ?? null);
console.log(1 || 2 && 0, [] && {}, !'a' === !'b');
console.log((1, 2, 3), void 0);
// --- equal to one, two and three
const a = { n: 0, valueOf() { return ++this.n; } };
if (a == 1 && a == 2 && a == 3) console.log('all three');
console.log(a);
// --- a conversion table
const inputs = { empty: '', spaces: ' 7 ', word: 'x', nil: null, missing: undefined, list: [], one: [3], yes: true };
const table = {};
for (const [name, v] of Object.entries(inputs)) table[name] = { Number: Number(v), String: String(v), Boolean: Boolean(v) };
console.table(table);
// --- switch compares strictly
function check(v) {
  switch (v) {
    case 1: return 'number';
    default: console.log('no match for', v);
    case '1': return 'string';
  }
}
console.log(check(1), check('1'), check(true), check(new String('1')));
// --- a line break after return
function broken() {
  return
  { ok: true };
}
const arrow = () => { ok: true };
const fixed = () => ({ ok: true });
console.log(broken(), arrow(), fixed());
// --- precedence surprises
const n = 0;
console.log('count: ' + n ? 'some' : 'none');
console.log(typeof n + 1, !n === true, 1 + 2 << 1, 6 & 3 == 2);
// --- chained assignment
var a = { n: 1 };
var b = a;
a.x = a = { n: 2 };
console.log(a.x, a, b);
