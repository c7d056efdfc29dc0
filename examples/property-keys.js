// A property key is a string or a symbol. Anything else becomes a string.
const table = {};
table[1] = 'number';
table['1'] = 'string';
table[null] = 'null';
table[[1, 2]] = 'array';
console.log(table);

// Plain objects all become the same string, so they overwrite each other.
const ann = { name: 'Ann' };
const bob = { name: 'Bob' };
console.log({ [ann]: 1, [bob]: 2 });

// A Map keeps its keys as they are.
console.log(new Map([[ann, 1], [bob, 2]]));

// Array indexes are strings too.
for (const index in ['a', 'b']) console.log(index + 1);
