// --- several arguments
console.log('a', 1, true, null, undefined, [1, 'a'], { s: 'a' });
console.log();
console.log(1, 'then a string');
console.info('joined: ' + { a: 1 }, 'and ' + [1, [2, 3]]);
console.debug('debug goes to standard output too');
// --- format strings
console.log('%s is %d years old', 'Bob', 42);
console.log('%i and %f', 3.99, '2.50', 'extra');
console.log('%d%% done, %s', 80);
console.log('%cstyled', 'color: red');
console.log('%j and %O', { a: [1] }, { a: [1] });
console.log('%s %s %s %d', null, 5n, [1, 2], 'abc');
// --- deep objects are cut off
const deep = { one: { two: { three: { four: { five: 5 } }, list: [1] } } };
console.log(deep);
console.dir(deep, { depth: null });
console.dir(deep, { depth: 0 });
console.dir('a string');
// --- a table of objects
const staff = [{ name: 'Ana', age: 34, remote: true }, { name: 'Benedict', age: 7 }, { name: 'Cy', team: 'ops' }];
console.table(staff);
console.table(staff, ['name']);
// --- tables of arrays and plain values
console.table(['apple', 'pear']);
console.table([[1, 2, 3], [4, 5, 6]]);
console.table({ a: 1, b: { c: [1, 2] } });
console.table('not tabular');
// --- tables of a Map and a Set
console.table(new Map([['tea', 2.5], ['cake', { slices: 8 }]]));
console.table(new Set(['x', 'y']));
// --- groups indent
console.group('Fruit');
console.log('apple');
console.group('Citrus');
console.log('lemon\nlime');
console.log({ sour: true });
console.groupEnd();
console.groupEnd();
console.log('done');
// --- counting calls
['a', 'b', 'a'].forEach(label => console.count(label));
console.count();
console.countReset('a');
console.count('a');
console.assert(1 + 1 === 2, 'never shown');
// --- more than a hundred items
console.log(Array.from({ length: 120 }, (_, i) => i + 1));
console.log(Array(101).fill('ab'));
// --- when arrays wrap
console.log([1, 2, 3, 4, 5, 6]);
console.log([1, 2, 3, 4, 5, 6, 7]);
console.log('January February March April May June July August September October'.split(' '));
console.log([1.5, 'two', 300, null, true, 6n, undefined, -8]);
// --- when objects wrap
console.log({ id: 1, name: 'Short', ok: true });
console.log({ id: 1, name: 'A rather longer name than before', email: 'someone@example.com', ok: true });
console.log('label:', { a: { b: { c: 1 } } }, [[], {}, [[]], [{}]]);
// --- functions
function named(a, b) { return a + b; }
const arrow = x => x * 2;
console.log(named, arrow, function () {}, class Thing {}, Math.abs, Array);
named.calls = 3;
console.log(named);
console.log(named.toString(), '' + arrow);
// --- quotes inside strings
console.log(['plain', "it's", 'say "hi"', `it's "both"`, 'tab\t', 'back\\slash', '']);
console.log({ 'two words': 1, valid_name: 2, $: 3, 4: 4, 'é': 5 });
console.log({ poem: 'Roses are red and violets are blue,\nthis line is long enough to wrap,\nand so the next one does too.' });
// --- circular references
const parent = { name: 'parent', children: [] };
parent.children.push({ name: 'child', parent });
console.log(parent);
const list = [1];
list.push(list);
console.log(list);
// --- built-in objects inside an object
console.log({
  date: new Date(0), re: /a+/gi, map: new Map([[1, [2]]]), set: new Set([{}]),
  big: 10n, sym: Symbol('s'), boxed: [new Number(1), new String('s')], zero: -0,
});
// --- a pyramid of stars
const height = 4;
for (let i = 1; i <= height; i++) console.log(' '.repeat(height - i) + '*'.repeat(2 * i - 1));
// --- a multiplication table
const table = Array.from({ length: 8 }, (_, r) => Array.from({ length: 8 }, (_, c) => (r + 1) * (c + 1)));
console.log(table.slice(0, 3).map(row => row.join('\t')).join('\n'));
console.log(table);
// --- passing console.log as a callback
['a', 'b'].forEach(console.log);
const warn = console.log.bind(console, '[%s]', 'app');
warn('started', { port: 80 });
console.log(console.log('inner'));
