// Packs two tarballs into npm/dist: the launcher, and the binary for this machine.
// It builds the binary, unless the path of one is given.

import { execFileSync, execSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const PLATFORMS = ["darwin-arm64", "darwin-x64", "linux-arm64", "linux-x64", "win32-arm64", "win32-x64"];

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "npm/dist");
const platform = `${process.platform}-${process.arch}`;
const binaryName = process.platform === "win32" ? "eqeq.exe" : "eqeq";

function build() {
  execFileSync("cargo", ["build", "--locked", "--release", "--target-dir", "target"], { cwd: root, stdio: "inherit" });
  return join(root, "target/release", binaryName);
}

/**
 * @param {object} manifest
 * @param {Record<string, string>} files Where each comes from, by its name in the package.
 */
function pack(manifest, files) {
  const folder = mkdtempSync(join(tmpdir(), "eqeq-npm-"));
  try {
    for (const [name, source] of Object.entries({ ...files, "LICENSE-MIT": "LICENSE-MIT", "LICENSE-APACHE": "LICENSE-APACHE" })) {
      cpSync(resolve(root, source), join(folder, name));
    }
    writeFileSync(join(folder, "package.json"), JSON.stringify(manifest, null, 2));
    const tarball = execSync("npm pack --silent", { cwd: folder, encoding: "utf8" }).trim();
    cpSync(join(folder, tarball), join(dist, tarball));
    console.log(`Wrote npm/dist/${tarball}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (!PLATFORMS.includes(platform)) throw new Error(`Add ${platform} to the list of platforms in this script.`);
const binary = process.argv[2] ? resolve(process.argv[2]) : build();
const version = execFileSync(binary, ["--version"], { encoding: "utf8" }).trim().split(" ")[1];
const manifest = JSON.parse(readFileSync(join(root, "npm/eqeq/package.json"), "utf8"));
const optionalDependencies = Object.fromEntries(PLATFORMS.map(name => [`@eqeq/${name}`, version]));

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
pack({ ...manifest, version, optionalDependencies }, { "launch.cjs": "npm/eqeq/launch.cjs", "README.md": "README.md" });
pack(
  {
    name: `@eqeq/${platform}`,
    version,
    description: `The eqeq binary for ${platform}`,
    license: manifest.license,
    os: [process.platform],
    cpu: [process.arch],
    preferUnplugged: true,
  },
  { [binaryName]: binary },
);
