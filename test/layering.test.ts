import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { repositoryRoot } from "./support/cases.ts";

const syntax = "analyze/python/syntax";

const everywhere = ["base", "text", "conditions", "model"];
const analysis = ["analyze/index.ts", "analyze/options.ts", "analyze/project.ts"];
const readers = [syntax, "analyze/python/index", "analyze/project.ts", "queries"];
const dash = ["analyze/dash/api", "analyze/dash/run", "analyze/dash/extract"];
const evaluator = [syntax, "analyze/python/index", "analyze/python", "analyze/options.ts", ...everywhere];

/** What each part of `src` may import besides itself. A file belongs to the longest path that holds it. */
const layers: Record<string, string[]> = {
  base: [],
  text: ["base"],
  conditions: ["base"],
  model: everywhere,
  [syntax]: ["base", "text"],
  "analyze/python/index": [syntax, "base", "text"],
  "analyze/options.ts": ["text"],
  "analyze/project.ts": [syntax, "analyze/python/index", ...everywhere],
  "analyze/python": evaluator.filter((layer) => layer !== "model"),
  "analyze/environment": [syntax, "analyze/python/index", "analyze/options.ts", ...everywhere],
  "analyze/javascript": [syntax, "analyze/python/index", ...everywhere],
  "analyze/dash/api": [...evaluator, "analyze/environment"],
  "analyze/dash/run": [...evaluator, "analyze/dash/api"],
  "analyze/dash/extract": [...evaluator, "analyze/dash/api", "analyze/dash/run"],
  "analyze/libraries": [...evaluator, ...dash, "analyze/environment"],
  "analyze/apps": [...evaluator, ...dash, "analyze/libraries", "analyze/environment", "analyze/javascript"],
  "analyze/index.ts": [...evaluator, ...dash, ...analysis, "analyze/libraries", "analyze/apps", "analyze/javascript"],
  queries: [...everywhere, ...readers],
  migrate: [...everywhere, ...readers, ...analysis, "analyze/environment"],
  rename: [...everywhere, ...readers, ...analysis, "migrate"],
  rules: [...everywhere, ...readers, "migrate"],
  check: [...everywhere, ...readers, "rules"],
  diff: [...everywhere, ...readers, "check"],
  report: [...everywhere, ...readers, "rules", "check", "diff", "migrate"],
  project: [...everywhere, ...readers, ...analysis, "rules", "check", "report"],
  lsp: [...everywhere, ...readers, ...analysis, "rules", "check", "migrate", "report", "project", "rename"],
  cli: [
    ...everywhere,
    ...readers,
    ...analysis,
    "rules",
    "check",
    "diff",
    "migrate",
    "report",
    "project",
    "rename",
    "lsp",
  ],
  "index.ts": [...everywhere, ...analysis, "rules", "check", "migrate", "report", "project", "rename"],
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
    return !layers[from]!.includes(to);
  });
  expect(wrong.map(({ file, target }) => `${file} imports ${target}`)).toEqual([]);
});

test("no two layers import each other", () => {
  const pairs = Object.entries(layers).flatMap(([from, allowed]) => allowed.map((to) => [from, to] as const));
  expect(pairs.filter(([from, to]) => from !== to && layers[to]?.includes(from))).toEqual([]);
});

test("only the syntax layer knows tree-sitter", () => {
  expect(importersOf(/^web-tree-sitter$/)).toEqual([`${syntax}/tree-sitter.ts`]);
});

test("only the command and project loading touch files, but for loading the parser and the tables", () => {
  const importers = importersOf(/^node:(fs|child_process|net|https?)\b/);
  expect(importers.filter((file) => !holds("cli", file) && !holds("project", file))).toEqual([
    "analyze/environment/component-table.ts",
    `${syntax}/wasm-files.ts`,
  ]);
});
