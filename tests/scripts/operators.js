// --- optional chaining
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
let n = 0; const u = undefined, o = { v: 1, m() { return this.v; } };
attempt(() => u?.a.b[n++].c(n++), () => n, () => (u?.a).b, () => o?.m(), () => (o?.m)(), () => o.m?.(), () => o.no?.(), () => o.v?.());
attempt(() => delete u?.a, () => delete o?.v, () => o.v, () => ''?.length, () => true?.5:1, () => eval?.('typeof f'));
// --- nullish coalescing and logical assignment
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
console.log([0, '', false, NaN, null, undefined].map(x => x ?? 'd'));
const o = { get x() { console.log('get'); return 0; }, set x(v) { console.log('set', v); } }, c = 1;
o.x &&= 1; o.x ||= 2; o.x ??= 3;
let f; f ??= () => {};
attempt(() => f.name, () => c ||= 2, () => c &&= 2, () => missing ??= 1);
// --- exponentiation
console.log(2 ** 3 ** 2, (-2) ** 2, 2 ** -1, (-8) ** (1 / 3), 1 ** Infinity, 1 ** NaN, NaN ** 0, (-0) ** -3, '2' ** '3', 0n ** 0n, (-2n) ** 3n);
// --- integer edges
console.log(2147483647 + 1, -2147483648 - 1, 65536 * 65536, 0 * -1, -4 % 2, -2147483648 % -1, -2147483648 / -1, 0 / -5, 5 % 0, 5.5 % -2);
console.log(1 << 31, 1 << 32, 1 << -1, -1 >>> 0, -1 >> 40, 2 ** 53 | 0, 1e21 | 0, ~NaN, -1.9 | 0);
(function () { let a = 2147483647, b = -2147483648, z = 0; console.log(-b, ++a, --b, -z); })();
// --- Symbol and BigInt with every binary operator
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
for (const op of '+ - * / % ** & | ^ << >> >>> < <= > >= == != === !== && || ??'.split(' ')) {
  const f = Function('a', 'b', `return a ${op} b`);
  attempt(() => op + ':', ...[[-7n, 2n], [7n, -2n], [7n, 0n], [2n, 2], [2n, '2'], [0n, null], [Object(3n), 1n], [Symbol.iterator, 1], ['', Symbol.iterator]].map(([a, b]) => () => f(a, b)));
}
// --- unary and update operators on every type
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
for (const v of [1n, Symbol('s'), '5', null, undefined, [2], true]) {
  attempt(() => +v, () => -v, () => ~v, () => !v, () => typeof v, () => { let x = v; return x++; }, () => { let x = v; return --x; });
}
// --- operands are read before later assignments
(function () {
  let x = 5; console.log(x + (x = 1), x);
  x = 5; x += (x = 1); console.log(x);
  x = 5; x = x++ + x++; console.log(x);
  x = 5; x = x++; console.log(x, x < (x = 9), [x, x = 1, x], x - x++ * x);
  x = 5; console.log(x == (x = 1), x * (() => x = 3)(), x + eval('x = 7'));
})();
(function (p) { var x = 1; console.log(x + ([x] = [2], x), p + (arguments[0] = 10), p); })(1);
// --- references are fixed before the right side runs
(function () {
  let o = { n: 1 }; const old = o;
  o.x = o = { n: 2 };
  let i = 0; const a = [0, 0];
  a[i] = i = 1; a[i] += (i = 0, 5);
  let f = () => 'first', b = [1, 2];
  console.log(old, o, a, f(f = () => 'second'), b[(b = [8, 9], 0)]);
})();
// --- conversion order
const log = [], spy = n => ({ valueOf() { log.push(n); return 1; } });
spy('a') > spy('b'); spy('c') <= spy('d'); spy('e') + spy('f') * spy('g'); spy('h') ** spy('i');
console.log(log.join(''));
// --- in, instanceof, delete and typeof
function attempt(...fs) { console.log(...fs.map(f => { try { return f(); } catch (e) { return e.name; } })); }
attempt(() => 0 in [1], () => 0 in [,], () => -0 in [1], () => 'a' in 'a', () => 1 instanceof { [Symbol.hasInstance]: () => 'yes' }, () => [] instanceof Array.bind(), () => [] instanceof (() => {}));
attempt(() => delete 1, () => delete missing, () => delete [].length, () => delete 'a'[0], () => delete null.x, () => typeof missing, () => typeof (missing), () => typeof (0, missing));
