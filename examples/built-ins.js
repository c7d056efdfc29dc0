// Built-in functions convert their arguments, as operators do.
console.log(Math.max('7', [8], null));
console.log('ab'.repeat('2'));

// parseInt wants text, so this reads '5e-7' and stops at the e.
console.log(parseInt(0.0000005));

// map also passes the index, which parseInt takes as the base.
console.log(['10', '10', '10'].map(parseInt));

// A regular expression tests text, and undefined becomes 'undefined'.
console.log(/^[a-z]+$/.test(undefined));

// join writes null and undefined as nothing.
console.log([1, null, undefined, 2].join('-'));

// includes on an array converts nothing.
console.log([1, 2].includes('1'));
