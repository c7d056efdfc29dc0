// --- redeclarations
function check(...sources) {
  for (const source of sources) {
    let result = 'accepted';
    try { (0, eval)('throw 0; ' + source); } catch (e) { if (e !== 0) result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
check('let a; let a', 'let a; var a', 'let a; { var a }', 'var a; { let a }', 'const a', 'let let', 'let [a]', 'function f(a) { let a }', '{ function f() {} function f() {} }', '{ function f() {} var f }',
  'try {} catch (e) { let e }', 'try {} catch (e) { var e }', 'try {} catch ([e]) { var e }', 'switch (0) { case 0: let a; default: let a }', 'for (let a;;) { var a }');
// --- strict mode
function check(...sources) {
  for (const source of sources) {
    let result = 'accepted';
    try { (0, eval)('throw 0; ' + source); } catch (e) { if (e !== 0) result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
check(...['with (a);', '010', '08', '"\\1"', '"\\8"', 'delete a', 'delete (a)', 'eval = 1', 'arguments++', 'var static', 'var yield', 'function g(a, a) {}', 'if (1) function g() {}', '[eval] = []', 'a.static'].map(s => `function f() { "use strict"; ${s} }`));
check('function f(a = 1) { "use strict" }', 'function eval() { "use strict" }', 'function f() { "\\1"; "use strict" }');
// --- jumps and labels
function check(...sources) {
  for (const source of sources) {
    let result = 'accepted';
    try { (0, eval)('throw 0; ' + source); } catch (e) { if (e !== 0) result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
check('break', 'continue', 'return', 'a: a: ;', 'a: { continue a }', 'a: { break a }', 'for (;;) break b', 'a: for (;;) (function () { break a })', 'switch (0) { default: default: }', 'try {}');
// --- assignment targets
function check(...sources) {
  for (const source of sources) {
    let result = 'accepted';
    try { (0, eval)('throw 0; ' + source); } catch (e) { if (e !== 0) result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
check('1 = 1', 'a + b = 1', 'a?.b = 1', '++this', '(a) = 1', '([a]) = 1', '({ a = 1 })', '[...a, b] = c', '[...a,] = c', '({ ...{ a } } = b)', '({ a() {} } = b)', 'a++ ++', 'for (1 of a);', 'f() &&= 1');
// --- operators
function check(...sources) {
  for (const source of sources) {
    let result = 'accepted';
    try { (0, eval)('throw 0; ' + source); } catch (e) { if (e !== 0) result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
check('-1 ** 2', 'a ?? b || c', 'a && b ?? c', '(a || b) ?? c', 'new a?.b()', 'a?.b`c`', 'new.target', 'super.x', '()', '(a,)', 'a => {} ()', '1 + a => a');
// --- parameters and object literals
function check(...sources) {
  for (const source of sources) {
    let result = 'accepted';
    try { (0, eval)('throw 0; ' + source); } catch (e) { if (e !== 0) result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
check('(a, a) => 1', 'function f(a, [a]) {}', 'function f(...a, b) {}', 'function f(...a = 1) {}', '((a)) => 1', '({ get a(b) {} })', '({ set a() {} })', '({ m(a, a) {} })', '({ __proto__: 1, "__proto__": 2 })', '({ __proto__: a, __proto__: b } = c)', '({ if })');
// --- classes
function check(...sources) {
  for (const source of sources) {
    let result = 'accepted';
    try { (0, eval)('throw 0; ' + source); } catch (e) { if (e !== 0) result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
check(...['constructor() {} constructor() {}', 'get constructor() {}', 'constructor', 'static prototype() {}', '#a; #a', 'get #a() {} set #a(v) {}', 'get #a() {} static set #a(v) {}', '#constructor', 'm() { this.#b }', '#a; m() { delete this.#a }', 'a = arguments', 'constructor() { super() }', 'static { return }', 'static { await }', '#a; m() { #a }'].map(s => `class A { ${s} }`));
// --- literals
function check(...sources) {
  for (const source of sources) {
    let result = 'accepted';
    try { (0, eval)('throw 0; ' + source); } catch (e) { if (e !== 0) result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
check('1_', '1__0', '0_1', '1.5n', '01n', '0b2', '0x', '3in []', '1.toString', '"\\xg"', '"\\u{110000}"', '"a\nb"', '`\\01`', '/(/', '/a/gg', '/[b-a]/', '/\\p{Nope}/u', '/(?<a>)(?<a>)/', '/*', 'v\\u0061r a', 'var \\u0030', 'var enum');
// --- declarations as bodies
function check(...sources) {
  for (const source of sources) {
    let result = 'accepted';
    try { (0, eval)('throw 0; ' + source); } catch (e) { if (e !== 0) result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
check('if (1) const a = 1', 'if (1) class A {}', 'while (0) function f() {}', 'a: function f() {}', 'if (1) a: function f() {}', 'for (let a = 1 of b);', 'for (let a, b in c);', 'for (a of b, c);', 'for (async of b);', 'function () {}');
