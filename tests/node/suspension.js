// Seeded functions with `await` and `yield` in every position. Each logs the order in which its parts ran, and two
// run at once, so the order of their jobs shows too.
let seed = 14;
const below = (count) => (seed = (seed * 48271) % 2147483647) % count;
const pick = (list) => list[below(list.length)];

const LEAVES = ["a", "b", "0", "1", "'s'", "null", "o.p", "note(2)", "note('t')", "a++", "box", "list"];
const EXPRESSIONS = [
  "S", "S", "S", "E + E", "E - E * E", "E == E", "E && E", "E || E", "(E ?? E)", "E ? E : E", "!E", "typeof E", "void E",
  "note(E)", "o.m(E, E)", "o?.m(E)", "o.none?.m(E).p", "o.none?.(E)", "E?.length", "o[E]", "o.m(...list, E)", "new Box(E).v",
  "[E, ...list, , E]", "[...[E], E]", "{ p: E, a, q: E }.a", "{ ...o, [E]: E }.p", "`${E}-${E}`", "tag`${E}${E}`",
  "a = E", "a += E", "b ||= E", "b &&= E", "o.p = E", "o.p += E", "o.q ??= E", "o[String(E)] = E", "list[0] = E", "E, E",
  "[a = E, b] = [undefined, E]", "[, o.p = E, ...b] = steps()", "{ none: a = E, [String(E)]: b, ...o.r } = o",
  "delete o[E]", "class { static [String(E)]() {} }.length",
];
const STATEMENTS = [
  "note(E);", "note(E);", "{ let c = E; T note(c); }", "if (E) { T } else if (E) { T } else { T }", "if (E) return E;",
  "if (E) throw E;", "try { T T } catch (c) { note(c); T }", "try { T } finally { T }", "try { T } catch ({ c = E }) { note(c); }",
  "for (let i = 0; i < 2; i++) { later.push(() => i); T if (E) continue; T }", "for (let i = 0; (E, i < 2); i += (E, 1)) { later.push(() => i); T }",
  "{ let n = 0; while ((E, n++ < 2)) { T if (E) break; } }", "{ let n = 0; do { if (E) continue; T } while ((E, n++ < 1)); }",
  "for (const c of steps()) { T if (E) break; note(c); }", "for (const c in { x: E, y: 1 }) { note(c); T }",
  "for (const [c = E] of [[], [1]]) { note(c); T }", "switch (E) { case E: T case 1: T break; default: T case 's': T }",
  "switch (a) { case 0: T default: T }", "L: { T if (E) break L; T }", "F",
];
const FLAVORS = {
  "function*": { S: ["yield E", "yield", "yield* steps()"], F: ["T"] },
  "async function": { S: ["await E", "await Promise.resolve(E)", "await (E ? 1 : Promise.reject('no'))", "await { then(f) { f(3); } }"], F: ["for await (const c of steps()) { T if (E) break; }"] },
  "async function*": { S: ["await E", "yield E", "yield* steps()", "yield* slow()"], F: ["for await (const c of slow()) { T if (E) break; }"] },
};

let labels = 0;
function expand(template, flavor, depth) {
  const label = `label${labels++}`;
  return template.replace(/\b[ESTFL]\b/g, (hole) => {
    if (hole === "L") return label;
    if (hole === "T") return expand(depth > 1 ? "note(E);" : pick(STATEMENTS), flavor, depth + 1);
    if (hole === "E") return depth > 3 || below(3) === 0 ? `(${pick(LEAVES)})` : `(${expand(pick(EXPRESSIONS), flavor, depth + 1)})`;
    return expand(pick(flavor[hole]), flavor, depth);
  });
}

const HELPERS = `
  let a = 0, b = 1;
  const later = [], list = [4, 5], box = { toString: () => note("box") }, tag = (_, ...values) => values.length;
  const o = { p: 1, m(...values) { note(this === o); return values.length; } };
  class Box { constructor(v) { this.v = note(v); } }
  function* steps() { try { note(yield 6); yield 7; yield 8; } finally { note("closed"); } }
  async function* slow() { try { yield 9; await 0; yield 10; } finally { note("ended"); } }
  const meddle = () => { a = note(a) ? 0 : 2; o.p = b; list[1] = a; };`;

async function drive(make, name, log, stop) {
  const note = (value) => (log.push(name + (value instanceof Error ? value.name : typeof value === "object" ? "{}" : value)), value);
  const [run, meddle, later] = make(note);
  try {
    const result = run();
    meddle();
    if (result.then) note(await result);
    for (let turn = 0; result.next; turn++) {
      const { value, done } = await (turn === stop ? result.return(11) : turn === stop + 4 ? result.throw(12) : result.next(turn));
      note(value);
      meddle();
      if (done) break;
    }
  } catch (error) {
    note(error);
  }
  later.forEach((read) => note(read()));
}

(async () => {
  for (let count = 0; count < 3000; count++) {
    const keywords = pick(Object.keys(FLAVORS));
    const code = `${keywords} () { ${expand("T T return E;", FLAVORS[keywords], 0)} }`;
    const make = new Function("note", `${HELPERS} return [${code}, meddle, later];`);
    const log = [];
    await Promise.all([drive(make, "A", log, 99), drive(make, "B", log, below(8) - 3)]);
    console.log(`#${code}\n${log.join(" ")}`);
  }
})();
