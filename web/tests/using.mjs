// What the tests in Chromium share.

import assert from "node:assert/strict";
import { after } from "node:test";
import { PAGE, answered, launch, paste } from "./browser.mjs";

export const ZONE = "America/Denver";
export const PHONE = { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true };
export const SCREENS = [{}, { viewport: { width: 1024, height: 768 } }, PHONE, { ...PHONE, viewport: { width: 700, height: 340 } }];

const browser = await launch();
after(() => browser.close());

/** Whatever a test does, the page must make no request and have no error of its own. */
export async function using(settings, options, work) {
  const context = await browser.newContext({ timezoneId: ZONE, ...options });
  const [page, faults] = [await context.newPage(), []];
  context.on("request", request => /^(blob|data):/.test(request.url()) || request.url().split("#")[0] === PAGE.href || faults.push(request.url()));
  page.on("pageerror", error => faults.push(error));
  page.on("console", message => message.type() === "error" && faults.push(message.text()));
  await page.goto(`${PAGE}#${new URLSearchParams(settings)}`);
  await answered(page);
  const result = await work(page);
  await context.close();
  assert.deepEqual(faults, []);
  return result;
}

export async function answerTo(page, code) {
  await paste(page, code);
  await answered(page);
  return page.innerText("#answers");
}

export const codeIn = async page => (await page.locator(".cm-line").allTextContents()).join("\n");
export const marked = async (page, name = "subject") => (await page.locator(`.is-${name}`).allTextContents()).join("");

/** Whether it is on the screen, with nothing in front of it. */
export const isInSight = locator => locator.evaluate(element => {
  const { left, top, width, height } = element.getBoundingClientRect();
  return element.contains(document.elementFromPoint(left + Math.min(width / 2, 30), top + Math.min(height / 2, 12)));
});
