// Matches seeded patterns against seeded texts, and reads seeded jumbles of syntax.
let seed = 2027;
const below = limit => (seed = (seed * 48271) % 2147483647) % limit;
const pick = items => items[below(items.length)];
const several = (most, make) => Array.from({ length: below(most + 1) }, make);
const words = text => text.split(" ");

const letters = [..."aaabbcAB1_ -\nskSKſ\u212aßẞéÉσςΣİı😀𐐀𐐨", "\ud83d", "\ude00"];
const escapes = words(String.raw`. . \d \D \w \W \s \S \n \x41 \u0062 \ud83d \ude00 \ud83d\ude00 \cJ \0`);
const unicodeEscapes = words(String.raw`\p{L} \p{Lu} \P{Ll} \p{sc=Greek} \p{Emoji} \u{1F600}`);
const ranges = words(String.raw`a-c A-Z 0-9 \u0080-\uffff \ud800-\udbff \w \W \d \S`);
const quantifiers = words("* + ? * + ? {2} {0} {1,2} {0,2} {2,}");

function generate(flags) {
  const isUnicode = /[uv]/.test(flags);
  const hasSets = flags.includes("v");
  let groups = 0;
  const member = () => (below(2) ? pick(ranges) : pick(letters.filter(letter => letter !== "-")));
  // Under `v`, Node 20 wrongly lets a repeated `[^]` match nothing.
  const plainClass = () => `[${pick(["", "", "^"])}${hasSets ? member() : ""}${several(3, member).join("")}]`;
  const setClass = () => `[${pick([plainClass(), "\\q{ab|c|}", "\\w"])}${pick(["", "--", "&&"])}${plainClass()}]`;
  const atom = depth => {
    const choice = below(depth ? 13 : 7);
    if (choice < 3) return pick(letters);
    if (choice < 5) return pick(isUnicode && !below(3) ? unicodeEscapes : escapes);
    if (choice < 6) return hasSets && below(2) ? setClass() : plainClass();
    if (choice < 7) return groups ? `(?:\\${1 + below(groups)})` : "a";
    if (choice < 9) return `(?:${disjunction(depth - 1)})`;
    groups++;
    return `(${choice < 12 ? "" : `?<g${groups}>`}${disjunction(depth - 1)})`;
  };
  const term = depth => {
    if (!below(10)) return pick(["^", "$", "\\b", "\\B"]);
    if (depth && !below(7)) return `(?${pick(["=", "!", "<=", "<!"])}${disjunction(depth - 1)})`;
    return atom(depth) + (below(2) ? "" : pick(quantifiers) + pick(["", "", "?"]));
  };
  const disjunction = depth => [0, ...several(below(3), () => 0)].map(() => several(3, () => term(depth)).join("")).join("|");
  return disjunction(1 + below(3));
}

function report(source, flags, texts) {
  let seen;
  try {
    const pattern = RegExp(source, flags);
    seen = texts.map(text => {
      pattern.lastIndex = below(3);
      const found = pattern.exec(text);
      return [found, found?.index, found?.groups, found?.indices, pattern.lastIndex, text.replace(pattern, "[$&$1]"), text.split(pattern)];
    });
  } catch (error) {
    seen = error.message;
  }
  console.log("#", JSON.stringify([source, flags, texts, seen]));
}

const text = () => several(7, () => pick(below(2) ? letters : ["a", "b"])).join("");
for (let round = 0; round < 25000; round++) {
  // Node 20 predates the final rules for `i` together with `v`.
  const flags = pick(["", "", "i", "u", "iu", "v"]) + [..."dgmsy"].filter(() => !below(4)).join("");
  report(generate(flags), flags, [text(), text()]);
}

const syntax = words(String.raw`a b 1 8 0 k c x u p q ( ) ( ) [ ] [ ] { } , - - -- && ^ $ | * + ? . \ \ \ < > (?: (?= (?<= (?<a> \k<a> \1 {1} {2,1} \p{L} \p{X} \d \u{61} \q{ / !!`);
for (let round = 0; round < 15000; round++) {
  const source = several(7, () => pick(syntax)).join("");
  // Node 20 has neither modifiers nor repeated names.
  if (/\(\?-|<a>.*\(\?<a>/.test(source)) round--;
  else report(source, pick(["", "u", "v"]), [several(5, () => pick(syntax)).join("")]);
}
