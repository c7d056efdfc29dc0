// --- array basics
const [first, , third, fourth = 'none', ...others] = ['a', 'b', 'c'];
console.log(first, third, fourth, others);
const [head, ...tail] = [1, 2, 3, 4];
console.log({ head, tail });
// --- swap two variables
let a = 1, b = 2;
[a, b] = [b, a];
const list = ['x', 'y', 'z'];
[list[0], list[2]] = [list[2], list[0]];
console.log(a, b, list);
// --- rename with a default
const { id: userId, role: userRole = 'guest', active = true } = { id: 42, active: false };
console.log(userId, userRole, active);
console.log(typeof id);
// --- nested patterns
const order = { id: 9, customer: { name: 'Lin', phones: ['111', '222'] }, lines: [{ sku: 'A1' }] };
const { customer: { name, phones: [, mobile] }, lines: [{ sku, qty = 1 }] } = order;
console.log(name, mobile, sku, qty, typeof customer);
// --- omit a property
const account = { login: 'sam', password: 'hunter', roles: ['admin'], age: 28 };
const { password, ...visible } = account;
console.log(visible);
const omit = (key, { [key]: _, ...rest }) => rest;
console.log(omit('roles', visible));
// --- named parameters
function draw({ width = 100, height = width / 2, at: { x, y } = { x: 0, y: 0 } } = {}) {
  console.log({ width, height, x, y });
}
draw();
draw({ width: 30 });
draw({ at: { x: 5 } });
// --- null does not trigger a default
const { a = 1, b = 2, c = 3, d = 4 } = { a: null, b: undefined, c: 0 };
console.log(a, b, c, d);
const greet = (name = 'friend') => `Hi ${name}`;
console.log(greet(), greet(null), greet(''), greet(undefined));
// --- return several values
const divide = (a, b) => [Math.floor(a / b), a % b];
const bounds = xs => ({ min: Math.min(...xs), max: Math.max(...xs) });
const [quotient, remainder] = divide(17, 5);
const { max, min } = bounds([4, 9, -2]);
console.log(quotient, remainder, min, max);
// --- in a loop
const people = [{ name: 'Ida', langs: ['C', 'Go'] }, { name: 'Max', langs: [] }];
for (const [i, { name, langs: [main = 'nothing'] }] of people.entries()) {
  console.log(`${i + 1}. ${name} writes ${main}`);
}
// --- assignment needs parentheses
let x, y;
({ x, y } = { x: 1, y: 2 });
const target = {};
({ x: target.left, y: target['right'] } = { x, y });
console.log(x, y, target);
// --- strings and other iterables
const [initial, ...letters] = 'hello';
const { length, 0: zero } = 'hello';
const [lowest] = new Set([3, 4]);
const [[key, value]] = new Map([['k', 'v']]);
console.log(initial, letters, length, zero, lowest, key, value);
// --- pieces of a match
const [, year, month, day] = '2021-07-04'.match(/(\d+)-(\d+)-(\d+)/);
const [user, domain] = 'kai@example.org'.split('@');
const [, missing = 'n/a'] = 'abc'.match(/(\d)/) ?? [];
console.log({ year, month, day, user, domain, missing });
// --- destructuring nothing
try { const { a } = undefined; } catch (e) { console.log(e.name); }
const settings = null;
try { const { theme } = settings; } catch (e) { console.log(e.message); }
const point = { x: 1 };
try { const [x] = point; } catch (e) { console.log(e.message); }
// --- spread in calls and literals
const add = (a, b, c) => a + b + c;
const nums = [1, 2];
console.log(add(...nums, 3), [0, ...nums, ...'ab'], ...nums);
console.log({ ...nums }, { ...'hi' }, [...[1, , 3]]);
// --- add a property conditionally
const build = (admin, tag) => ({
  name: 'Noor',
  ...(admin && { rights: ['read', 'write'] }),
  tags: ['user', ...(tag ? [tag] : [])],
});
console.log(build(true), build(false, 'new'));
// --- update nested state without mutation
const state = { user: { name: 'Pia', prefs: { dark: false } }, items: [1, 2] };
const next = { ...state, user: { ...state.user, prefs: { ...state.user.prefs, dark: true } } };
console.log(state);
console.log(next, next.items === state.items);
// --- defaults are evaluated lazily
let calls = 0;
const fresh = () => ++calls;
const [a = fresh(), b = fresh(), c = a + b] = [10];
function append(x, list = []) { list.push(x); return list; }
console.log(a, b, c, calls, append(1), append(2));
// --- recursion with head and tail
const sum = ([x, ...xs]) => x === undefined ? 0 : x + sum(xs);
const pairs = ([a, b, ...rest]) => b === undefined ? [] : [[a, b], ...pairs(rest)];
console.log(sum([1, 2, 3, 4]), pairs([1, 2, 3, 4, 5]));
