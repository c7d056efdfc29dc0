// --- strict mode
'use strict';
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
attempt(() => missing = 1, () => NaN = 1, () => 'a'.x = 1, () => Object.freeze([1])[0] = 2, () => ({ get a() {} }).a = 1, () => delete Object.prototype);
attempt(function () { return this; }, () => (function () { return typeof this; }).call(1), function () { return arguments.callee; }, function f() { f = 1; });
// --- sloppy mode and directives
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
attempt(() => made = 1, () => delete made, () => NaN = 1, function f() { f = 1; return typeof f; }, () => (function () { return typeof this; }).call(1));
attempt(function () { 'a'; 'use strict'; return !this; }, function () { ('use strict'); return !this; }, function () { 'use\x20strict'; return !this; });
// --- hoisting
console.log(typeof f, v, f());
var f = 1, v = 2; function f() { return 1; } function f() { return 2; }
let l;
console.log(f, 'v' in globalThis, 'l' in globalThis, delete v);
(function (a, b) { var a; function b() {} console.log(a, typeof b); })(1, 2);
try { throw 1; } catch (e) { var e = 2; } console.log(e);
// --- the temporal dead zone
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
attempt(() => { x; let x; }, () => { typeof x; let x; }, () => { x = 1; const x = 2; }, () => { let x = x; }, (a = b, b) => 1, () => { for (let x of [x]); });
attempt(() => { switch (1) { case 0: let x; case 1: return x; } }, () => { g(); let x; function g() { x; } }, () => late);
for (let i = 0; i < 2; i++) { try { y; } catch (e) { console.log(e.name); } let y; console.log(y); y = 1; }
let late;
// --- per-iteration bindings
const fs = [];
for (let i = 0; i < 2; i++) fs.push(() => i);
for (var j = 0; j < 2; j++) fs.push(() => j);
for (let i = 0, f = () => i; i < 2; i++) fs.push(f);
for (let i = 0; fs.push(() => i), i < 1; i++);
for (let i = 0; i < 2; fs.push(() => i), i++) continue;
for (const k in { a: 1, b: 1 }) fs.push(eval('() => k'));
console.log(fs.map(f => f()).join());
// --- arguments
(function (a, b) { a = 5; b = 6; console.log(arguments[0], arguments[1], arguments.length); })(1);
(function (a) { 'use strict'; a = 5; console.log(arguments[0]); })(1);
(function (a, b = 0) { arguments[0] = 5; console.log(a); })(1);
(function (a) { delete arguments[0]; arguments[0] = 5; console.log(a); })(1);
(function (a) { Object.defineProperty(arguments, 0, { value: 2, writable: false }); console.log(a); a = 3; console.log(arguments[0]); })(1);
(function (a, a) { var arguments; console.log(a, (() => [...arguments])(), arguments.callee.length); })(1, 2);
(function () { function arguments() {} console.log(typeof arguments); })();
// --- parameter scope
var x = 'outer';
(function (f = () => x) { var x = 'inner'; console.log(f(), x); })();
(function (a, f = () => a) { var a; console.log(a); a = 2; console.log(f(), a); })(1);
(function (a = eval('var z = 3'), b = z) { console.log(b); })();
// --- functions in blocks
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
attempt(() => { const before = typeof f; { function f() {} } return [before, typeof f]; }, () => { 'use strict'; { function f() {} } return typeof f; });
attempt(() => { let f = 1; { function f() {} } return f; }, (f = 1) => { { function f() {} } return f; }, () => { if (false) function f() {} return f; });
attempt(() => { { f = 1; function f() {} f = 2; } return f; }, () => { switch (1) { case 1: return f(); case 2: function f() { return 3; } } });
// --- completion values
function run(...sources) {
  for (const source of sources) {
    let result;
    try { result = (0, eval)(source); } catch (e) { result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
run('1; var a', '1; ;', '1; {}', '1; function f() {}', '1; if (0) 2', '1; while (0);', '1; do { 2; break } while (0)', '1; do { 2; if (1) break } while (0)',
  'try { 1 } finally { 2 }', '1; try { 2; throw 0 } catch {}', '1; switch (1) { case 1: 2; break }', '1; a: { 2; break a }', '1; with ({});', 'for (var i of [1, 2]) i', 'do try { 1 } finally { 2; break } while (0)');
// --- direct and indirect eval
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
var x = 'global';
(function () {
  var x = 'local', alias = eval;
  console.log(eval('x'), (eval)('x'), (0, eval)('x'), alias('x'), eval(1), eval(), eval(new String('1')));
  eval('var a = 1; let b = 2; function c() {}'); eval('"use strict"; var d');
  console.log(typeof a, typeof b, typeof c, typeof d, delete a, typeof a);
})();
attempt(() => { let y; eval('var y'); }, () => { const f = () => x, before = f(); eval('var x = 1'); return [before, f()]; }, () => { const eval = s => s; return eval('x'); });
// --- the Function constructor
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
var x = 'global';
attempt(() => { const x = 1; return Function('return x')(); }, () => Function('a, b', '...c', 'return [a, b, c]')(1, 2, 3), () => Function('a //', 'return a //')(4), () => Function('return typeof anonymous')());
attempt(() => Function('/*', '*/){'), () => Function('}{'), () => Function('a', 'a', '"use strict"'), () => Function().name);
// --- with
var a = 'outer', keys = 'outer';
const o = { a: 1, m() { return this === o; } };
with (o) { var a = 2, b = 3; console.log(m(), eval('a')); var read = () => a; }
console.log(o.a, a, b, read(), delete o.a, read());
with ([1]) console.log(length, keys);
with (new Proxy({}, { has(t, k) { console.log('has', k); return false; } })) a;
try { with (null); } catch (e) { console.log(e.name); }
// --- Unicode identifiers and escapes
var café = 1, 变量 = 2, \u0061b = 3, \u{1d4b3} = 4, a\u200d = 5, ℘ = 6;
console.log(caf\u00e9, 变量, ab, 𝒳, a\u200d, ℘, typeof cafe\u0301, { \u0069f: 1 }.if);
var let = 1, static = 2, yield = 3, async = 4, await = 5, of = 6;
console.log(let + static + yield + async + await + of, '\101\8\u{41}', 010, 089, 1_000);
// --- a group name outside the basic plane, without the u flag
console.log(/(?<𝑓\u{1d45c}𝑥>a)\k<𝑓𝑜𝑥>/.exec("aa").groups.𝑓𝑜𝑥, /(?<n>.)/.exec("😀")[1].length);
