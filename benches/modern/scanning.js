// A tokenizer that reads a string a character at a time.
const source = 'let total = price * (1 + 0.25) + "a string"; // a comment\n'.repeat(2000);
const isWordPart = code => code >= 97 && code <= 122 || code >= 48 && code <= 57 || code === 46;
let count = 0;
for (let round = 0; round < 15; round++) {
  for (let at = 0; at < source.length;) {
    const start = at;
    switch (source[at]) {
      case " ": case "\n": at++; continue;
      case '"': at = source.indexOf('"', at + 1) + 1; break;
      case "/": while (source[at] !== "\n") at++; continue;
      default: do at++; while (isWordPart(source.charCodeAt(start)) && isWordPart(source.charCodeAt(at)));
    }
    if (source.slice(start, at) !== "let") count++;
  }
}
console.log(count);
