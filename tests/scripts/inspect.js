// --- primitives and wrappers
console.log(-0, 1n, Symbol('a b'), Symbol(), null, undefined, [-0, 1e21, NaN, '']);
console.log(Object(-0), Object('ab'), Object(true), Object(1n), Object(Symbol('s')), Object.assign(Object('a'), { x: 1 }));
console.log(); console.log('', '');
// --- quotes, escapes and keys
console.log(["it's", `'"`, '\'"`', 'a\nb\t\\', '\0\x1b\x7f\x9f', '\ud800', '😀']);
console.log({ a_1: 1, 'a-b': 2, $: 3, 1: 4, '': 5, é: 6, [Symbol('s')]: 7, ['__proto__']: 8 });
console.log({ text: 'a long line of text that goes on\n'.repeat(3) });
// --- arrays
console.log([, 1, , , 2, ,], Array(5), Object.assign([1], { a: 1, '-1': 2 }), [[]], 'ab'.match(/(?<x>b)/));
console.log(Array.from({ length: 102 }, (_, i) => i * 7));
console.log('the quick brown fox jumps over the lazy dog again'.split(' '), [...'日本語のテキストです']);
(function () { console.log(arguments); })(1, 'a');
// --- functions and classes
class A { static x = 1; } class B extends A {}
console.log(A, B, class {}, () => {}, function f() {}, Math.max, (function g() {}).bind(), Object.assign(() => {}, { a: 1 }), Symbol);
console.log(new B(), new (class {})(), B.prototype, Object.setPrototypeOf(function f() {}, null));
// --- prototypes, tags and accessors
console.log(Object.create(null), Object.create({ a: 1 }), Object.create(Object.create(null)), Object.setPrototypeOf([1], null), Object.prototype);
console.log({ [Symbol.toStringTag]: 'T' }, new (class A { get [Symbol.toStringTag]() { return 'T'; } })(), Math, JSON);
console.log({ get a() { throw 1; }, set b(v) {}, get c() {}, set c(v) {} }, new Proxy({ a: 1 }, {}), new Proxy([1], {}));
// --- collections and iterators
const m = new Map([['a', { b: 1 }], [{}, new Set([1])]]);
console.log(m, new Map(), new Set(), Object.assign(new Set('a'), { x: 1 }));
console.log(m.keys(), m.entries(), new Set([1]).values(), new Set([1]).entries(), new Map().keys());
console.log([].values(), ''[Symbol.iterator](), 'a'.matchAll(/a/g));
// --- dates and regular expressions
console.log(new Date(0), [new Date(NaN)], Object.assign(new Date(0), { a: 1 }), new (class D extends Date {})(0));
console.log(/a\/b/gi, RegExp(''), RegExp('\n'), Object.assign(/a/, { a: 1 }), new (class R extends RegExp {})('a'));
// --- depth, cycles and line breaking
console.log({ a: { b: { c: { d: 1 }, e: [1], f: {}, g: new Map([[1, 1]]), h: new (class A { x; })() } } }, [[[[1]]]]);
const a = { list: [] }; a.list.push(a, a.list); a.map = new Map([[a, a]]);
console.log(a);
for (const n of [55, 56, 57, 58, 59, 60, 61, 62]) console.log({ a: 'x'.repeat(n), b: 1 });
// --- format strings
console.log('%s|%s|%s|%s|%s|%s', 'a', -0, 1n, null, Symbol('s'), [1, [2, [3]]]);
console.log('%s|%s|%s', { a: { b: 1 } }, { toString: () => 'own' }, new (class A { toString() { return 'inherited'; } })());
console.log('%d|%d|%d|%d|%i|%i|%f|%d', '0x10', 1.5, 1n, {}, 1.9, 'a', '1.5px', Symbol());
console.log('%j|%O|%c|%%|%x|%s', { a: 1 }, { a: 'b' }, 'color: red');
console.log('%o', [1, { a: 2 }]); console.log('%%'); console.log('%s', 1, 'more', {}); console.log(1, '%s', 2); console.log('100%', 1);
// --- console.table
console.table([{ a: 1, b: 'x' }, { a: 2, c: [1, 2] }]);
console.table([[1, 2], [3]]); console.table(['a', { b: 1 }]);
console.table({ row: { a: 1, b: 2 }, 日本: { b: { c: 1 } } }, ['b']);
console.table(new Map([['k', 1]])); console.table(new Set([1])); console.table([]); console.table('text');
// --- console.dir
const deep = { a: { b: { c: { d: { e: 1 } } } } };
console.dir(deep); console.dir(deep, { depth: 0 }); console.dir(deep, { depth: null }); console.dir('text'); console.dir([1, 2, 3], { maxArrayLength: 1 });
// --- groups and counters
console.group('outer', 1); console.log('a\nb'); console.groupCollapsed(); console.info({ a: 'x'.repeat(70), b: 1 }); console.table([1]);
console.groupEnd(); console.count(); console.groupEnd(); console.groupEnd();
console.count(); console.count('x'); console.countReset(); console.count('default'); console.count(1); console.debug('debug'); console.assert(true, 'silent');
// --- prototypes that are themselves instances
console.log(String.prototype, Number.prototype, Boolean.prototype, Function.prototype, Array.prototype);
