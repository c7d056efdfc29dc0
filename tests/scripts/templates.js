// --- substitutions
console.log(`${1, 2}${null}${undefined}${[1, [2]]}${{}}${-0}${1n}`, `a${`b${`c`}`}`, `${'}'}${/`/.source}${{ a: 1 }.a}`, `$ $$ \${x} \` {}`);
try { `${Symbol()}`; } catch (e) { console.log(e.name); }
// --- escapes and line ends
console.log(JSON.stringify([`\x41\u0042\u{43}\0\q`, `a\
b`, eval('`a\r\nb\rc`'), eval('String.raw`a\r\nb\\\r\n`')]));
// --- cooked and raw
const tag = (s, ...v) => console.log([...s], s.raw, v);
tag``; tag`${1}${2}`; tag`a\n${{}}\\`; tag`\unicode ${0} \01 ${0} \xg ${0} fine`;
console.log(String.raw({ raw: 'abc' }, 1, 2, 3));
// --- one frozen object for each place
const id = s => s, f = () => id`a`, make = () => () => id`a`;
console.log(f() === f(), id`a` === id`a`, make()() === make()(), eval('id`a`') === eval('id`a`'));
console.log(Object.isFrozen(f()), Object.isFrozen(f().raw), Object.getOwnPropertyDescriptor(f(), 'raw'));
// --- tags as calls
const o = { n: 1, tag() { return this.n; } }, chain = a => b => a[0] + b[0];
console.log(o.tag``, o['tag']``, (o.tag)``, chain`a``b`, new (() => Array)`x`(2));
// --- each substitution is converted in turn
(function () { let x = 1; const a = [1]; console.log(`${x}${x = 2}${x++}${x}`, `${a}|${a.push(2)}|${a}`); })();
