import { cpSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { TABLES_FOLDER } from "../src/analyze/environment/component-table.ts";
import { textImports } from "./build/text-imports.ts";

// The analysis imports files as text, which takes a bundler.
const bundle = new URL("../.cache/plant-faults.js", import.meta.url);
await build({
  entryPoints: [fileURLToPath(new URL("plant-faults/command.ts", import.meta.url))],
  outfile: fileURLToPath(bundle),
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  plugins: [textImports],
});
const tables = new URL(`../src/analyze/environment/${TABLES_FOLDER}`, import.meta.url);
cpSync(tables, new URL(TABLES_FOLDER, bundle), { recursive: true });
await import(bundle.href);
