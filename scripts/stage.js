// stage.js FOLDER: copies what the build reads to FOLDER, where `npm ci` then installs only what the build needs.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const SOURCES = ["bin", "docs/rules", "scripts", "src", "package-lock.json", "tsconfig.json"];

/** With what they depend on, these are nine tenths of the packages. */
const TEST_PACKAGES =
  /^(@types\/|@microsoft\/jest-sarif$|ajv|fast-check$|mermaid$|playwright|prettier$|puppeteer|typescript|vitest$)|eslint/;

const [folder] = process.argv.slice(2);
const root = new URL("..", import.meta.url);
for (const name of SOURCES) cpSync(new URL(name, root), join(folder, name), { recursive: true });
const manifest = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const needed = Object.entries(manifest.devDependencies).filter(([name]) => !TEST_PACKAGES.test(name));
writeFileSync(
  join(folder, "package.json"),
  JSON.stringify({ ...manifest, devDependencies: Object.fromEntries(needed) }),
);
