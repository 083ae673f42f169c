import { build, type BuildOptions } from "esbuild";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { bytecodePath } from "../../src/cli/precompiled.ts";

/** Bundles an entry for `runPrecompiled`. Node 20 keeps bytecode only of a plain script, not of a module. */
export async function buildScript(options: BuildOptions, outfile: string): Promise<void> {
  await build({
    ...options,
    outfile,
    format: "cjs",
    banner: { js: "(function (require, scriptUrl) {" },
    footer: { js: "})" },
    // With a direct `eval` in the bundle, as web-tree-sitter has, V8 could take no function for a constant.
    define: { "import.meta.url": "scriptUrl", eval: "globalThis.eval" },
    supported: { "dynamic-import": false },
  });
  // Bytecode suits only the V8 flags that it was made under, so a plain process makes it.
  const compiler = fileURLToPath(new URL("compile.js", import.meta.url));
  execFileSync(process.execPath, [compiler, outfile, bytecodePath(outfile)]);
}
