import { join } from "node:path";
import { expect, test } from "vitest";
import { importFile } from "../src/analyze/python/imports/import.ts";
import { Interpreter } from "../src/analyze/python/interpreter.ts";
import { type Library, NativeModule } from "../src/analyze/python/library.ts";
import { loadParser } from "../src/analyze/python/syntax/parser.ts";
import { represent } from "../src/analyze/python/values/text.ts";
import { Codebase } from "../src/analyze/python/codebase.ts";
import { memoryHost } from "../src/text/memory-host.ts";
import { textOf } from "../src/text/source.ts";
import { repositoryRoot } from "./support/cases.ts";
import { type Files, readFiles } from "./support/files.ts";

const examples = readFiles(join(repositoryRoot, "test/python"));

/** Runs the file, and gives the checks in it that do not hold or were never reached. */
async function failures(files: Files, entry: string): Promise<string[]> {
  const pending = new Set(files[entry]!.match(/^(expect|unknown)\(.*(\n[ )].*)*/gm));
  const wrong: string[] = [];
  const check: Library["modules"][string] = () =>
    new NativeModule("checks", {
      ...Object.fromEntries(
        ["expect", "unknown"].map((name) => [
          name,
          (vm, { positional, site }) => {
            const [actual, expected] = positional.map((value) => represent(vm, value));
            pending.delete(textOf(site));
            if (actual !== expected || (name === "expect" && actual === undefined))
              wrong.push(`${textOf(site)} gave ${actual}`);
            return null;
          },
        ]),
      ),
    });
  const host = memoryHost(files);
  const file = host.read(`${host.root}/${entry}`)!;
  const vm = new Interpreter(new Codebase(host, await loadParser(), [{ modules: { checks: check } }]), file, true);
  importFile(vm, file.path, "__main__", undefined);
  return [...wrong, ...pending];
}

test.each(Object.keys(examples).filter((path) => path.endsWith("_examples.py")))(
  "the checks in %s hold",
  async (path) => {
    expect(await failures(examples, path)).toEqual([]);
  },
);

test.each([
  `"a" * 10**10`,
  `"a".ljust(10**10)`,
  `("a" * 10**6).replace("a", "b" * 10**6)`,
  `("a" * 10**6).join(["b"] * 10**4)`,
  `sum(range(10**12))`,
  `len(list(itertools.product(range(1000), repeat=8)))`,
  `len(list(itertools.permutations(range(30))))`,
  `len(list(itertools.count()))`,
  `[len(range(40000)) for _ in range(40000)]`,
  `re.match("(a*)*b", "a" * 70)`,
])("%s is past the limits, and so unknown", async (expression) => {
  const text = `import itertools, re\nfrom checks import unknown\nunknown(${expression})\n`;
  expect(await failures({ "app.py": text }, "app.py")).toEqual([]);
});
