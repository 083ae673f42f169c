import { diffLines } from "diff";
import { expect, test } from "vitest";
import { uniqueKeys } from "../../src/queries/graph/keys.ts";
import { app, CHAIN, draw, PAGES } from "./apps.ts";

async function changedLines(before: string, after: string, format: "mermaid" | "dot") {
  const [old, next] = await Promise.all([before, after].map((text) => draw({ "app.py": text }, { format })));
  return diffLines(old!.text, next!.text)
    .filter(({ added, removed }) => added || removed)
    .flatMap(({ value }) => value.trimEnd().split("\n"));
}

test.each(["mermaid", "dot"] as const)("in %s, an added State changes no line of another node", async (format) => {
  const source = CHAIN["app.py"]!;
  const edited = source.replace(
    'Input("query", "value"))\ndef search(query',
    'Input("query", "value"), State("unused", "title"))\ndef search(query, title',
  );
  const lines = await changedLines(source, edited, format);
  expect(lines.filter((line) => !line.includes("class "))).toEqual([
    expect.stringContaining("unused"),
    expect.stringMatching(/id_unused.*cb_search/),
  ]);
});

test("a namesake that is put first takes no key from another", async () => {
  const update = (id: string) =>
    `@callback(Output("${id}", "title"), Input("go", "title"))\ndef update(go): return go\n`;
  const writerOfA = async (body: string) => /(\w+) ==>\|"title"\| id_a_/.exec((await draw(app(body))).text)![1];
  expect(await writerOfA(update("b") + update("a"))).toBe(await writerOfA(update("a")));
});

test("frames are named after their page", async () => {
  expect((await draw(PAGES)).text).toMatch(/subgraph group_sales_\w+\[/);
});

test("names that differ only in what a key cannot hold, or not at all, get different keys", () => {
  const names = ["a-b", "a_b", "图", "表", "twin", "twin"];
  const keys = uniqueKeys("id", names, (name) => ({ name, facts: [] })).map(([, key]) => key);
  expect(new Set(keys).size).toBe(names.length);
  expect(keys.filter((key) => !/^id_\w+$/.test(key))).toEqual([]);
});
