import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { readCases, repositoryRoot } from "./support/cases.ts";
import { differences } from "./support/check-case.ts";

const folder = join(repositoryRoot, "test/cases");
const suites = readdirSync(folder, { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".md") && basename(path) !== "README.md")
  .sort();

for (const suite of suites) {
  describe(suite, () => {
    for (const example of readCases(join(folder, suite))) {
      test(example.title, async () => {
        expect((await differences(example)).join("\n")).toBe("");
      });
    }
  });
}
