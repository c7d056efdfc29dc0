// --- test, search and match
const text = 'Order 66 shipped in 3 boxes';
console.log(/\d+/.test(text), text.search(/ship/));
console.log(text.match(/\d+/));
console.log(text.match(/\d+/g), text.match(/xyz/g));
// --- named groups
const m = /(?<year>\d{4})-(?<month>\d\d)(-(?<day>\d\d))?/.exec('due 2023-08');
console.log(m);
console.log('2023-08-19'.replace(/(?<y>\d+)-(?<m>\d+)-(?<d>\d+)/, '$<d>.$<m>.$<y>'));
// --- matchAll
const css = 'width: 10px; margin: 2em';
for (const m of css.matchAll(/(\w+): (\d+)(\w+)/g)) console.log(m.index, m.slice(1));
console.log([...'a1b2'.matchAll(/[a-z](\d)/g)]);
// --- a global regex remembers lastIndex
const re = /cat/g;
console.log(re.test('cat'), re.lastIndex, re.test('cat'), re.lastIndex);
let m;
while ((m = re.exec('cat concat cats')) !== null) console.log(`found at ${m.index}, next ${re.lastIndex}`);
// --- validate an email address
const email = /^[^\s@]+@[^\s@]+\.[a-z]{2,}$/i;
for (const s of ['jo@example.com', 'JO.K+x@Mail.Example.ORG', 'jo@example', 'j o@example.com']) {
  console.log(s, email.test(s));
}
// --- password rules with lookahead
const strong = /^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?!.*\s).{8,}$/;
console.log(Object.fromEntries(['short1A', 'alllowercase1', 'GoodPass123', 'Has Space 123'].map(p => [p, strong.test(p)])));
// --- camel case and kebab case
const kebab = s => s.replace(/([a-z\d])([A-Z])/g, '$1-$2').toLowerCase();
const camel = s => s.replace(/[-_](.)/g, (_, c) => c.toUpperCase());
console.log(kebab('borderTopLeftRadius'), camel('user_first-name'));
console.log('parseHTMLString'.split(/(?=[A-Z][a-z])/));
// --- make a slug
const slug = s => s.toLowerCase().trim().replace(/[^\w\s-]/g, '').replace(/[\s_-]+/g, '-').replace(/^-|-$/g, '');
console.log(slug('  10 Things I Learned -- About JS! '));
// --- greedy and lazy
const html = '<b>bold</b> and <i>italic</i>';
console.log(html.match(/<.+>/)[0]);
console.log(html.match(/<.+?>/g));
console.log(html.replace(/<(\w)>(.*?)<\/\1>/g, '[$1:$2]'));
// --- fill in a template
const render = (tpl, data) => tpl.replace(/\{\{\s*(\w+)\s*\}\}/g, (all, key) => data[key] ?? all);
console.log(render('Dear {{ name }}, you owe {{sum}}. {{other}}', { name: 'Al', sum: 0 }));
'x=1'.replace(/(\w)=(\d)(;)?/, (...args) => console.log(args));
// --- a regex from a variable
const quote = s => s.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
const re = new RegExp(quote('1+1 (a/b)'), 'ig');
console.log(re, re.source, re.flags, re.global, re.multiline);
console.log('Is 1+1 (A/B) two?'.replace(re, '«$&»'), new RegExp(''));
// --- split with a pattern
console.log('a, b;c   d'.split(/[,;\s]+/));
console.log('3+4*2'.split(/([+*])/));
console.log(' lead and trail '.split(/\s+/), '1234567'.match(/.{1,3}/g));
// --- lookbehind
const text = 'tea $4, cake €7, pie $12.50';
console.log(text.match(/(?<=\$)\d+(\.\d+)?/g));
console.log(text.match(/(?<![$\d.])\d+/g));
// --- repeated words and letters
console.log('this is is a a test'.replace(/\b(\w+) \1\b/g, '$1'));
console.log('aaabccdddd'.replace(/(.)\1*/g, (run, ch) => ch + run.length));
console.log('bookkeeper'.match(/(.)\1/g));
// --- multiline and dotAll
const notes = '# One\ntext\n# Two\nmore';
console.log(notes.match(/^# .*/g), notes.match(/^# .*/gm));
console.log(/One.text/.test(notes), /One.text/s.test(notes));
console.log(notes.replace(/^/gm, '> '));
// --- unicode properties
const text = 'Привет naïve 世界 42 🎉';
console.log(text.match(/\w+/g));
console.log(text.match(/\p{L}+/gu), text.match(/\p{Lu}/gu));
console.log(/^.$/.test('🎉'), /^.$/u.test('🎉'));
// --- a sticky tokenizer
const token = /\s*(?:(\d+\.?\d*)|([a-z]+)|(\S))/y;
const tokens = [];
for (let m; m = token.exec('2.5 * (x + 1)');) {
  tokens.push({ type: m[1] ? 'number' : m[2] ? 'name' : 'op', text: m[0].trim() });
}
console.log(tokens);
// --- format a phone number
const digits = '(555) 010.4477'.replace(/\D/g, '');
console.log(digits.replace(/^(\d{3})(\d{3})(\d{4})$/, '$1-$2-$3'));
console.log(/(\d{3})$/d.exec(digits).indices[1]);
try { new RegExp('(555'); } catch (e) { console.log(`${e}`); }
