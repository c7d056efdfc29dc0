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
