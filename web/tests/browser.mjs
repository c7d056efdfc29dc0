// Opens the built page in the Chromium that is on PATH.

import { execSync } from "node:child_process";
import { chromium } from "playwright-core";

export const PAGE = new URL("../dist/index.html", import.meta.url);

export function launch() {
  return chromium.launch({ executablePath: execSync("command -v chromium", { encoding: "utf8" }).trim() });
}

export const answered = page => page.waitForSelector("#answers[aria-busy=false]", { state: "attached" });

/** Replaces the code as a paste does, and does not wait for the answer. */
export async function paste(page, code) {
  await page.focus(".cm-content");
  await page.keyboard.press("Control+A");
  await page.keyboard.insertText(code);
}

/** Each with what its answer must say, in any browser. */
export const DEEP_AND_LONG = [
  ["const sum = n => (n ? n + sum(n - 1) : 0);\nsum(5000)", /result is 12502500/],
  ["let tree = { kids: [] }, count = 0;\nfor (let i = 1; i < 1000; i++) tree = { kids: [tree] };\nconst walk = node => { count++; node.kids.forEach(walk) };\nwalk(tree); count", /result is 1000/],
  ["const never = () => never(); try { never() } catch (error) { console.log('caught', error.name) }", /caught RangeError/],
  ["setTimeout(() => console.log('a week' + ' on'), 7 * 864e5)", /a week on/],
];
