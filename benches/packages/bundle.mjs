// Bundles each driver with its package into one script that any engine can run. The argument is the folder to put them in.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const text = (/** @type {string} */ name) => JSON.stringify(readFileSync(new URL(`node_modules/${name}`, import.meta.url), "utf8"));

buildSync({
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: ["libraries", "libraries-set-aside", "tools", "tools-set-aside"].map(folder => `./${folder}/*.js`),
  outdir: process.argv[2],
  bundle: true,
  format: "iife",
  logLevel: "error",
  // Node takes the same path as any other engine. The drivers work on a source file of about 230 kB, a smaller one, and some prose.
  define: { process: "undefined", LARGE_SOURCE: text("acorn/dist/acorn.js"), SOURCE: text("mustache/mustache.js"), PROSE: text("semver/README.md") },
});
