// Puts the page's markup, styles, scripts and engine into one file. Its arguments are the engine and that file.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const [enginePath, pagePath] = process.argv.slice(2);
const source = (/** @type {string} */ name) => fileURLToPath(new URL(`page/${name}`, import.meta.url));

/** @param {string} name */
function bundle(name) {
  return buildSync({ entryPoints: [source(name)], bundle: true, minify: true, write: false }).outputFiles[0].text;
}

const script = bundle("main.js");
/** @type {Record<string, string>} */
const pieces = {
  script,
  hash: createHash("sha256").update(script).digest("base64"),
  style: bundle("page.css"),
  worker: bundle("worker.js"),
  engine: gzipSync(readFileSync(enginePath), { level: 9 }).toString("base64"),
};
writeFileSync(pagePath, readFileSync(source("index.html"), "utf8").replace(/\{\{(\w+)\}\}/g, (_, name) => pieces[name]));
