// --- try, catch and finally
try {
  console.log('start');
  throw new Error('something broke');
} catch (e) {
  console.log(e.name, '|', e.message, '|', e.toString());
} finally {
  console.log('cleanup');
}
// --- reading a property of undefined
const user = { profile: null };
try { user.address.street; } catch (e) { console.log(`${e}`); }
try { user.profile.name; } catch (e) { console.log(`${e}`); }
try { user.address.street = 'High St'; } catch (e) { console.log(`${e}`); }
// --- is not a function
const obj = { list: {} }, n = 5;
try { n(); } catch (e) { console.log(e.message); }
try { obj.save(); } catch (e) { console.log(e.message); }
try { obj.list.map(x => x); } catch (e) { console.log(e.message); }
try { [1].map('double'); } catch (e) { console.log(e.name); }
// --- is not defined
try {
  console.log(totl);
} catch (e) {
  console.log(e instanceof ReferenceError, e.message);
}
console.log(typeof totl);
// --- assigning to a constant
const limit = 10, list = [];
list.push('allowed');
try { limit = 11; } catch (e) { console.log(e.name + ': ' + e.message); }
console.log(limit, list);
// --- a custom error class
class ValidationError extends Error {
  constructor(field, message) {
    super(message);
    this.name = this.constructor.name;
    this.field = field;
  }
}
try {
  throw new ValidationError('age', 'must be positive');
} catch (e) {
  console.log(`${e}`, e.field, e instanceof ValidationError, e instanceof Error, Object.keys(e));
}
// --- finally overrides return
function a() { try { return 'try'; } finally { return 'finally'; } }
function b() { let x = 1; try { return x; } finally { x = 2; } }
function c() { try { throw new Error('lost'); } finally { return 'swallowed'; } }
console.log(a(), b(), c());
// --- you can throw anything
for (const thing of ['oops', 404, { code: 'E_FULL', retry: false }, null, [1, 2]]) {
  try { throw thing; } catch (e) { console.log(typeof e, e, e?.message); }
}
// --- rethrow what you cannot handle
function attempt(fn) {
  try { fn(); } catch (e) {
    if (!(e instanceof RangeError)) throw e;
    console.log('handled:', e.message);
  }
}
try {
  attempt(() => new Array(-1));
  attempt(() => null.length);
} catch (e) { console.log('outer:', e.name); }
// --- an error with a cause
function load() {
  try { throw new TypeError('bad header'); } catch (cause) { throw new Error('load failed', { cause }); }
}
try { load(); } catch (e) {
  for (let err = e; err; err = err.cause) console.log(`${err}`);
}
// --- range errors
const tries = [() => (1).toFixed(101), () => 'a'.repeat(-1), () => (1).toString(1), () => 1n / 0n, () => [1].with(5, 0)];
for (const fn of tries) {
  try { fn(); } catch (e) { console.log(`${e}`); }
}
// --- too much recursion
function forever(n) { return forever(n + 1) + 1; }
try { forever(0); } catch (e) { console.log(e.name, e.message); }
console.log('still running');
// --- strict mode makes failures loud
'use strict';
const frozen = Object.freeze({ a: 1 });
try { frozen.a = 2; } catch (e) { console.log(e.message); }
try { frozen.b = 2; } catch (e) { console.log(e.message); }
try { delete frozen.a; } catch (e) { console.log(e.message); }
try { undeclared = 1; } catch (e) { console.log(e.message); }
// --- more type errors
const arrow = () => {}, count = 3;
try { new arrow(); } catch (e) { console.log(e.message); }
try { for (const x of count) {} } catch (e) { console.log(e.message); }
try { [].reduce((a, b) => a + b); } catch (e) { console.log(e.message); }
try { 1n + 1; } catch (e) { console.log(e.message); }
try { Object.keys(null); } catch (e) { console.log(e.message); }
// --- retry until it works
let calls = 0;
function flaky() { if (++calls < 3) throw new Error(`failure ${calls}`); return 'ok'; }
for (let i = 1; i <= 5; i++) {
  try {
    console.log(flaky());
    break;
  } catch ({ message }) {
    console.log(message);
    continue;
  } finally {
    console.log('attempt', i, 'done');
  }
}
// --- the built-in error types
for (const Type of [Error, TypeError, RangeError, SyntaxError, ReferenceError, URIError, EvalError]) {
  const e = Type('msg');
  console.log(Type.name, String(e), e instanceof Error);
}
try { decodeURIComponent('%'); } catch (e) { console.log(`${e}`); }
// --- collect several errors
const problems = [new Error('name missing'), new RangeError('age too high')];
try {
  throw new AggregateError(problems, 'form is invalid');
} catch (e) {
  console.log(e.name, e.message, e.errors.map(String));
}
// --- an error stringifies to nothing
const e = new Error('hidden');
e.status = 500;
console.log(JSON.stringify(e), { ...e });
console.log(JSON.stringify(e, ['name', 'message', 'status']));
console.log(String(new Error()), [new Error().message]);
