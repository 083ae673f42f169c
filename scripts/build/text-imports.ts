import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { build, type Plugin } from "esbuild";

/** A browser entry with all that it imports, as one script. */
export async function bundleForBrowser(entry: string): Promise<string> {
  const result = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    format: "iife",
    target: "es2022",
    minify: true,
    plugins: [textImports],
  });
  return result.outputFiles.map((file) => file.text).join("");
}

/** `./file?raw` imports a file's text, and `./entry.ts?bundle` the text of a browser bundle. */
export const textImports: Plugin = {
  name: "text-imports",
  setup(bundler): void {
    bundler.onResolve({ filter: /\?(raw|bundle)$/ }, ({ path, resolveDir }) => {
      const mark = path.lastIndexOf("?");
      return { path: resolve(resolveDir, path.slice(0, mark)), suffix: path.slice(mark) };
    });
    bundler.onLoad({ filter: /./ }, async ({ path, suffix }) => {
      if (suffix === "?raw") return { loader: "text", contents: await readFile(path, "utf8") };
      if (suffix === "?bundle") return { loader: "text", contents: await bundleForBrowser(path) };
      return undefined;
    });
  },
};
