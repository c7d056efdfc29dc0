// --- where a semicolon is inserted
function run(...sources) {
  for (const source of sources) {
    let result;
    try { result = (0, eval)(source); } catch (e) { result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
run('1\n2', '1 2', '{ 1 } 2', 'do ; while (0) 3', 'var a = 1\nvar b = 2\nb', 'if (0) 1\nelse 2', 'if (0) 1 else 2', 'for (0\n0\n0);', '1 /*\n*/ 2', '1\u20282', 'if (1)\nelse 2');
// --- where the line continues
function run(...sources) {
  for (const source of sources) {
    let result;
    try { result = (0, eval)(source); } catch (e) { result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
run('String\n(1)', '[5, 6]\n[1]', '1\n+ 2', '1\n- 2', 'String.raw\n`a`', '"a"\n.length', '"a"\nin {}', 'var f = function () { return 1 }\n(2)\nf', 'var g = () => {}\n(2)');
// --- restricted productions
function run(...sources) {
  for (const source of sources) {
    let result;
    try { result = (0, eval)(source); } catch (e) { result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
run('(function () { return\n1 })()', 'throw\n1', 'var a = 1, b = 1; a\n++\nb; [a, b]', 'x: for (;;) { break\nnowhere }', '(a)\n=> 1', '(a =>\n1)()', 'var async = 1; async\nfunction f() {}', 'let\nq = 4; q');
// --- class fields
function run(...sources) {
  for (const source of sources) {
    let result;
    try { result = (0, eval)(source); } catch (e) { result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
run('new class A { a\nb }', 'new class A { a b }', 'new class A { a = 1\n["b"] }', '(class A { static\nx = 1 })', 'new class A { get\nx() { return 1 } }().x');
// --- a regular expression after a statement
function run(...sources) {
  for (const source of sources) {
    let result;
    try { result = (0, eval)(source); } catch (e) { result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
run('if (1) /a/.test("a")', '{} /a/g.flags', 'function f() {} /a/.source', 'typeof /a/', 'while (0) /a/', '/[/]/.source', '/=/.source', '`${/}/.source}`', 'class A {} /a/.source', '(() => /a/)()', 'x: {} /a/.source');
// --- division after an operand
function run(...sources) {
  for (const source of sources) {
    let result;
    try { result = (0, eval)(source); } catch (e) { result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
var a = 12, g = 2;
run('(a) /2/g', 'a\n/2/g', '({}) /2/g', '0, function () {} /2/g', '`8` /2/g', '({ return: 8 }).return /2/g', 'a++ /2/g', 'a /=13', '8. /2/g', '0, {} /2/g', '/8/ /2/g');
// --- html comments and hashbang
function run(...sources) {
  for (const source of sources) {
    let result;
    try { result = (0, eval)(source); } catch (e) { result = e.name; }
    console.log(JSON.stringify(source), '->', result);
  }
}
run('1 <!-- 2', '1\n--> 2', '1 /*\n*/ --> 2', '--> 2', 'var n = 3; n --> 2', '"<!--"', '#!anything\n5', ' #!no', '1 < !--n');
