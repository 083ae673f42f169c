import { build } from "esbuild";
import { copyFileSync, cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { TABLES_FOLDER } from "../../src/analyze/environment/component-table.ts";
import { wasmFiles } from "../../src/analyze/python/syntax/wasm-files.ts";
import { ICONV_BUNDLE } from "../../src/project/files/iconv.ts";
import { CHECK_SCRIPT } from "../../src/cli/precompiled.ts";
import { WORKER_ENTRY } from "../../src/lsp/messages.ts";
import { jsonTables } from "./json-tables.ts";
import { thirdPartyNotices } from "./notices.ts";
import { buildScript } from "./script.ts";
import { textImports } from "./text-imports.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const dist = join(root, "dist");

// Bundled CommonJS packages call `require` for Node's own modules, and an ES module has none.
const requireShim =
  'import { createRequire as createBundleRequire } from "node:module"; const require = createBundleRequire(import.meta.url);';

/** Builds all that the package ships. Every script lands directly in `dist/`, beside the files that it reads. */
export async function buildDist(options: { readonly declarations: boolean }): Promise<void> {
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  const require = createRequire(join(root, "package.json"));
  const common = {
    absWorkingDir: root,
    bundle: true,
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    metafile: true,
  } as const;
  const source = { mainFields: ["module", "main"], plugins: [textImports, jsonTables] };
  const main = await build({
    ...common,
    ...source,
    entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts", [WORKER_ENTRY]: "src/lsp/worker/main.ts" },
    outdir: dist,
    splitting: true,
    format: "esm",
    banner: { js: requireShim },
  });
  const encodings = await build({
    ...common,
    entryPoints: [require.resolve("iconv-lite")],
    outfile: join(dist, ICONV_BUNDLE),
    plugins: [jsonTables],
  });
  await buildScript({ ...common, ...source, entryPoints: ["src/cli/check-main.ts"] }, join(dist, CHECK_SCRIPT));
  const binaries = Object.values(wasmFiles).map((specifier) => require.resolve(specifier));
  for (const path of binaries) copyFileSync(path, join(dist, basename(path)));
  cpSync(join(root, "src/analyze/environment", TABLES_FOLDER), join(dist, TABLES_FOLDER), { recursive: true });
  cpSync(join(root, "docs/rules"), join(dist, "rules"), { recursive: true });
  const bundled = [main, encodings]
    .flatMap(({ metafile }) => Object.keys(metafile.inputs))
    .map((path) => resolve(root, path));
  writeFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), thirdPartyNotices([...bundled, ...binaries]));
  if (options.declarations) (await import("./declarations.ts")).writeDeclarations(root, dist);
}
