import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { rules } from "../src/rules/index.ts";
import { readRuleExamples, repositoryRoot } from "./support/cases.ts";
import { differences } from "./support/check-case.ts";

const folder = join(repositoryRoot, "docs/rules");

test("every rule has a page, and every page a rule", () => {
  const pages = readdirSync(folder).filter((name) => name !== "README.md");
  expect(pages.sort()).toEqual(rules.map(({ name }) => `${name}.md`).sort());
});

for (const { name, level } of rules) {
  describe(name, () => {
    test("the page has its title, level and sections", () => {
      const [head = "", ...sections] = readFileSync(join(folder, `${name}.md`), "utf8").split(/^## /m);
      const [title, ...rest] = head.split(/\r?\n/);
      expect(title).toBe(`# ${name}`);
      expect(rest.join(" ").toLowerCase()).toContain(level);
      expect(sections.map((section) => section.split(/\r?\n/)[0])).toEqual(
        expect.arrayContaining(["What it reports", "Why", "Bad", "Good", "Known limits"]),
      );
    });

    test("the bad example is reported", async () => {
      const { bad } = readRuleExamples(name);
      expect(bad.expected.map(({ rule }) => rule)).toContain(name);
      expect((await differences(bad)).join("\n")).toBe("");
    });

    test("the good example is clean", async () => {
      const { good } = readRuleExamples(name);
      expect(good.expected).toEqual([]);
      expect((await differences(good, [name])).join("\n")).toBe("");
    });
  });
}
