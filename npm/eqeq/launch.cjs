#!/usr/bin/env node
// Runs the native eqeq, which npm installs from the package for this platform.
"use strict";

const { spawn } = require("node:child_process");
const { constants } = require("node:os");
const { isatty } = require("node:tty");

const USAGE_STATUS = 2;
const platformPackage = `@eqeq/${process.platform}-${process.arch}`;

/**
 * @param {string} cause
 * @returns {never}
 */
function fail(cause) {
  console.error(`error: ${cause}`);
  process.exit(USAGE_STATUS);
}

function findBinary() {
  try {
    return require.resolve(`${platformPackage}/${process.platform === "win32" ? "eqeq.exe" : "eqeq"}`);
  } catch {
    return fail(`${platformPackage} is not installed. Install eqeq again without --omit=optional, or build it with cargo.`);
  }
}

const child = spawn(findBinary(), process.argv.slice(2), { stdio: "inherit" });
// A terminal sends Ctrl-C to both processes, and the REPL must get it only once.
process.on("SIGINT", () => isatty(0) || child.kill("SIGINT"));
for (const signal of /** @type {const} */ (["SIGTERM", "SIGHUP"])) process.on(signal, () => child.kill(signal));
child.on("error", error => fail(`cannot run the binary in ${platformPackage}: ${error.message}`));
child.on("exit", (status, signal) => process.exit(signal ? 128 + constants.signals[signal] : status));
