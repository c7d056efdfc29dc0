// The page's main paths, in the `firefox-esr` that is on PATH.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { after, test } from "node:test";
import { launch } from "puppeteer-core";
import { DEEP_AND_LONG, PAGE, answered } from "./browser.mjs";

const browser = await launch({ browser: "firefox", executablePath: execSync("command -v firefox-esr", { encoding: "utf8" }).trim() });
after(() => browser.close());

async function opened(settings) {
  const page = await browser.newPage();
  await page.goto(`${PAGE}#${new URLSearchParams(settings)}`);
  await answered(page);
  return { page, text: () => page.$eval("#answers", answers => answers.innerText) };
}

test("typing, applying a fix, the grid and covers", async () => {
  const { page, text } = await opened({ code: "" });
  await page.type(".cm-content", "const n = '1'; n + 1");
  await page.waitForSelector(".fix button");
  await answered(page);
  await page.click(".fix button");
  await page.waitForSelector(".verdict:not(.odd)");
  assert.match(await text(), /The result is 2/);

  const grid = await opened({ view: "grid", values: "'', 0", hide: "1" });
  await grid.page.click("td:last-child");
  assert.match(await grid.text(), /a string becomes a number/);
});

test("deep recursion and long timers", async () => {
  for (const [code, words] of DEEP_AND_LONG) assert.match(await (await opened({ code })).text(), words);
});
