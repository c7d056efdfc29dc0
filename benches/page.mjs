// How large the built page is, and how soon it answers. `cargo bench` runs this if there is a page.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { PAGE, answered, launch, paste } from "../web/tests/browser.mjs";

const median = numbers => numbers.sort((a, b) => a - b)[numbers.length >> 1].toFixed(0);
const lastAnswer = page => page.evaluate(() => performance.getEntriesByName("answer").at(-1).toJSON());

const [openings, edits] = [[], []];
for (let round = 0; round < 5; round++) {
  const browser = await launch();
  const page = await browser.newPage();
  await page.goto(PAGE.href);
  await answered(page);
  const { startTime, duration } = await lastAnswer(page);
  openings.push(startTime + duration);
  for (const code of ['"0" == false', "[1, 2] + [3]", "null >= 0", '["1", "7"].map(parseInt)', "({ valueOf: () => 1 }) == true"]) {
    await paste(page, code);
    await answered(page);
    edits.push((await lastAnswer(page)).duration);
  }
  await browser.close();
}
console.log(`
| The page | |
| --- | --- |
| size, gzipped | ${(gzipSync(readFileSync(PAGE)).length / 1e6).toFixed(2)} MB |
| from opening to the first explanation, median of 5 | ${median(openings)} ms |
| from the start of a run to its answer, median of 25 one-line edits | ${median(edits)} ms |
| the slowest of those | ${Math.max(...edits).toFixed(0)} ms |`);
