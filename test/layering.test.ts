import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { repositoryRoot } from "./support/cases.ts";

const syntax = "analyze/python/syntax";

/** What each part of `src` may import besides itself and `base`. A file belongs to the longest path that holds it. */
const layers: Record<string, string[]> = {
  base: [],
  [syntax]: [],
  "analyze/options.ts": [],
  "analyze/model": [syntax],
  "analyze/python": [syntax, "analyze/options.ts"],
  "analyze/environment": ["analyze/model", "analyze/options.ts"],
  "analyze/javascript": ["analyze/model"],
  "analyze/libraries": [syntax, "analyze/python", "analyze/model", "analyze/environment"],
  "analyze/apps": [
    syntax,
    "analyze/python",
    "analyze/model",
    "analyze/libraries",
    "analyze/environment",
    "analyze/javascript",
    "analyze/options.ts",
  ],
  "analyze/index.ts": [
    syntax,
    "analyze/python",
    "analyze/model",
    "analyze/libraries",
    "analyze/apps",
    "analyze/javascript",
    "analyze/options.ts",
  ],
  rules: [syntax, "analyze/model", "rules/migration"],
  "rules/migration": [syntax, "analyze/model", "rules", "migrate"],
  check: [syntax, "analyze/model", "rules"],
  migrate: [syntax, "analyze/model", "analyze/index.ts", "analyze/options.ts", "rules"],
  report: ["analyze/model", "rules", "check", "migrate"],
  cli: ["analyze/index.ts", "analyze/options.ts", "analyze/model", "rules", "check", "migrate", "report"],
  "index.ts": ["analyze/index.ts", "analyze/options.ts", "analyze/model", "rules", "check", "migrate", "report", "cli"],
};

const IMPORT = /^(?:import|export)\b[^;="]*"([^"]+)"[^;]*;|\bimport\("([^"]+)"\)/gm;

const sources = readdirSync(join(repositoryRoot, "src"), { recursive: true, encoding: "utf8" })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts") && !path.endsWith(".d.ts"));

const imports = sources.flatMap((file) =>
  [...readFileSync(join(repositoryRoot, "src", file), "utf8").matchAll(IMPORT)].map((match) => {
    const name = (match[1] ?? match[2])!;
    const local = name.startsWith(".");
    return { file, local, target: local ? posix.join(posix.dirname(file), name) : name };
  }),
);

function holds(folder: string, path: string): boolean {
  return path === folder || path.startsWith(`${folder}/`);
}

function layerOf(path: string): string | undefined {
  return Object.keys(layers)
    .filter((layer) => holds(layer, path))
    .sort((a, b) => b.length - a.length)[0];
}

function importersOf(packages: RegExp): string[] {
  return imports.filter(({ target }) => packages.test(target)).map(({ file }) => file);
}

test("every source file belongs to a layer", () => {
  expect(sources.filter((file) => !layerOf(file))).toEqual([]);
});

test("imports run in the allowed directions", () => {
  const wrong = imports.filter(({ file, local, target }) => {
    const [from, to] = [layerOf(file), layerOf(target)];
    if (!local || !from || !to || to === from) return false;
    return to !== "base" && !layers[from]!.includes(to);
  });
  expect(wrong.map(({ file, target }) => `${file} imports ${target}`)).toEqual([]);
});

test("only the syntax layer knows tree-sitter", () => {
  expect(importersOf(/^web-tree-sitter$/)).toEqual([`${syntax}/tree-sitter.ts`]);
});

test("only the command touches files, but for loading the parser", () => {
  const importers = importersOf(/^node:(fs|child_process|net|https?)\b/);
  expect(importers.filter((file) => !holds("cli", file))).toEqual([`${syntax}/wasm-files.ts`]);
});
