// --- reverse a string
const word = 'JavaScript';
console.log(word.split('').reverse().join(''));
let reversed = '';
for (const ch of word) reversed = ch + reversed;
console.log(reversed);
// --- capitalize every word
const title = s => s.toLowerCase().split(' ').map(w => w.charAt(0).toUpperCase() + w.slice(1)).join(' ');
console.log(title('the qUICK brown  fox'));
console.log(title('élan vital'), 'straße'.toUpperCase());
// --- slice, substring and substr
const s = 'Hello, world';
console.log(s.slice(7), s.slice(-5, -2), [s.slice(5, 2)]);
console.log(s.substring(5, 2), s.substring(-3, 4));
console.log(s.substr(7, 3), s.at(-1), s[20], [s.charAt(20)]);
// --- pad a receipt
const rows = [['Coffee', 3.5], ['Sandwich', 12], ['Tip', 0.75]];
for (const [name, price] of rows) {
  console.log(name.padEnd(12, '.') + price.toFixed(2).padStart(7));
}
console.log('='.repeat(19));
console.log('4242424242421234'.slice(-4).padStart(16, '*'));
// --- template literals
const user = { name: 'Ada', unread: 1 };
console.log(`Hi ${user.name},
  you have ${user.unread} message${user.unread === 1 ? '' : 's'}.`);
console.log(`${[1, 2]} ${{}} ${null} ${`nested ${1 + 1}`} \${escaped}`);
// --- tagged templates
function highlight(strings, ...values) {
  console.log(strings, strings.raw, values);
  return strings.reduce((out, s, i) => `${out}<b>${values[i - 1]}</b>${s}`);
}
console.log(highlight`Total:\t${3} items for ${9.5}`);
console.log(String.raw`C:\new\table`);
// --- does it contain a substring
const text = 'To be, or not to be';
console.log(text.includes('not'), text.startsWith('be', 3), text.endsWith('Be'));
console.log(text.indexOf('be'), text.indexOf('be', 4), text.lastIndexOf('o'), text.indexOf('?'));
// --- replace only changes the first match
const path = 'a.b.c.d';
console.log(path.replace('.', '/'));
console.log(path.replaceAll('.', '/'));
console.log(path.split('.').join('/'));
console.log('price'.replace('price', '$$5 ($&)'));
// --- splitting edge cases
console.log('a,b,,c,'.split(','));
console.log('one two three'.split(' ', 2));
console.log(''.split(','), ''.split(''), 'abc'.split());
console.log('line 1\nline 2\r\nline 3'.split('\n'));
// --- trimming whitespace
const input = ' \t hello there \n';
console.log([input.trim(), input.trimStart(), input.trimEnd()]);
console.log(input.length, input.trim().length);
// --- strings are immutable
let pet = 'cat';
pet[0] = 'b';
pet.toUpperCase();
pet.owner = 'me';
console.log(pet, pet.owner);
pet = 'b' + pet.slice(1);
console.log(pet);
// --- emoji length
const msg = 'hi 😀';
console.log(msg.length, [...msg].length, [...msg]);
console.log(msg.charCodeAt(3), msg.codePointAt(3).toString(16));
console.log(String.fromCodePoint(0x1f680), msg.split(''));
// --- caesar cipher
function caesar(text, shift) {
  return [...text].map(ch => {
    const code = ch.charCodeAt(0);
    const base = ch >= 'a' && ch <= 'z' ? 97 : ch >= 'A' && ch <= 'Z' ? 65 : 0;
    return base ? String.fromCharCode((code - base + shift) % 26 + base) : ch;
  }).join('');
}
console.log(caesar('Hello, World!', 13), caesar(caesar('Hello', 3), 23));
// --- count the characters
const counts = {};
for (const ch of 'mississippi river 2') counts[ch] = (counts[ch] || 0) + 1;
console.log(counts);
console.log(Object.entries(counts).sort((a, b) => b[1] - a[1])[0]);
// --- comparing strings
console.log('apple' < 'banana', 'apple' < 'Banana', '10' < '9');
console.log('a'.localeCompare('B'), 'b'.localeCompare('a'), 'a'.localeCompare('a'));
const names = ['pear', 'Apple', 'fig', 'Date', 'apple'];
console.log([...names].sort(), [...names].sort((a, b) => a.localeCompare(b)));
// --- remove accents
const dessert = 'Crème brûlée';
const split = dessert.normalize('NFD');
console.log(dessert.length, split.length, dessert === split, dessert === split.normalize());
console.log(split.replace(/[\u0300-\u036f]/g, ''));
// --- build a query string
const params = { q: 'fish & chips', city: 'Zürich', page: 2 };
const query = Object.entries(params).map(([k, v]) => `${k}=${encodeURIComponent(v)}`).join('&');
console.log(query);
console.log(Object.fromEntries(query.split('&').map(p => p.split('=').map(decodeURIComponent))));
console.log(encodeURI('/search?q=a b&tag=[c]#top'));
// --- primitive versus String object
const a = 'text';
const b = new String('text');
console.log(a, b, typeof a, typeof b);
console.log(a == b, a === b, b instanceof String, b.valueOf() === a);
console.log(Object.keys(b), a.concat('!', 1));
