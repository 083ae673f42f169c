import { readFile } from "node:fs/promises";
import type { Plugin } from "esbuild";

const LARGE = 4096;

/** V8 reads a large table much faster as a string for `JSON.parse` than as an object literal. */
export const jsonTables: Plugin = {
  name: "json-tables",
  setup(bundler): void {
    bundler.onLoad({ filter: /\.json$/ }, async ({ path }) => {
      const text = await readFile(path, "utf8");
      if (text.length < LARGE || path.endsWith("package.json")) return undefined;
      return {
        loader: "js",
        contents: `module.exports = JSON.parse(${JSON.stringify(JSON.stringify(JSON.parse(text)))});`,
      };
    });
  },
};
