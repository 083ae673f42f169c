import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyEdits } from "../src/text/edit.ts";
import { textOf } from "../src/text/source.ts";
import { PRELUDE, readCases, repositoryRoot } from "./support/cases.ts";
import { checkFiles } from "./support/check-case.ts";

async function findingIn(source: string, rule: string) {
  const { diagnostics } = await checkFiles({ "app.py": PRELUDE + source });
  return diagnostics.find((diagnostic) => diagnostic.rule === rule)!;
}

function appWith(ids: string[], ...inputs: string[]) {
  const callbacks = inputs.map(
    (id, n) => `@callback(Output("out", "data-${n}"), Input(${id}, "value"))\ndef f${n}(v): return v`,
  );
  const boxes = ids.map((id) => `dcc.Input(id=${id})`).join(", ");
  return `app = Dash()\napp.layout = html.Div([html.P(id="out"), ${boxes}])\n${callbacks.join("\n")}\n`;
}

describe("unknown-id", () => {
  test("the fix for the one near miss changes every use, and keeps its quotes", async () => {
    const { fix, help, span } = await findingIn(appWith(['"city-name"'], '"city_name"', "'city_name'"), "unknown-id");
    expect(help).toBe("Did you mean `city-name`?");
    expect(fix?.safe).toBe(false);
    expect(applyEdits(span.file, fix!.edits).text).toBe(
      PRELUDE + appWith(['"city-name"'], '"city-name"', "'city-name'"),
    );
  });

  test("two near misses give a choice and no fix", async () => {
    const { fix, help } = await findingIn(appWith(['"row-a"', '"row-b"'], '"row-c"'), "unknown-id");
    expect([help, fix]).toEqual(["Did you mean `row-a` or `row-b`?", undefined]);
  });

  test("a computed use leaves no fix", async () => {
    const { fix, help } = await findingIn(appWith(['"city"'], '"citi"', '"ci" + "ti"'), "unknown-id");
    expect([help, fix]).toEqual(["Did you mean `city`?", undefined]);
  });
});

test.each([
  ['{"type": "row", "index": ALL}', "this id also has the key `year`"],
  ['{"type": "row", "year": ALL, "idx": ALL}', "this id has the key `index`, not `idx`"],
  ['{"type": "rows", "year": ALL, "index": ALL}', "this id has another value for `type`"],
])("unmatched-pattern says how the nearest id differs from %s", async (pattern, remark) => {
  const { related } = await findingIn(
    appWith(['{"type": "row", "year": 1, "index": 1}'], pattern),
    "unmatched-pattern",
  );
  expect(related.map(({ message }) => message)).toEqual([remark]);
});

test("duplicate-id points to the two calls of a factory", async () => {
  const source = `def card(name): return html.P(name, id="text")\napp = Dash()\napp.layout = [card("a"), card("b")]\n`;
  const { related } = await findingIn(source, "duplicate-id");
  expect(related.map(({ span }) => textOf(span))).toEqual(['card("a")', 'card("b")']);
});

test.each([
  [
    "a shell button reads a State on one of two pages",
    "`save` can fire on page `/other`, where `name` is not on screen",
  ],
  [
    "the initial call comes before the only page",
    "`save` can fire on load, before any page is shown, where `name` is not on screen",
  ],
  [
    "a callback removes the State from the first layout",
    "`save` can fire after `render` has run, where `name` is not on screen",
  ],
  ["a form that waits for a click", "`save` can fire before `render` has rendered, where `name` is not on screen"],
  ["a shell Input with Outputs on two pages", "`show` can fire on page `/`, where `b` is not on screen"],
])("unmounted-dependency names the screen: %s", async (title, message) => {
  const cases = readCases(join(repositoryRoot, "test/cases/layout/unmounted-dependency.md"));
  const { diagnostics } = await checkFiles(cases.find((each) => each.title === title)!.files);
  expect(diagnostics.map((diagnostic) => diagnostic.message)).toEqual([message]);
});
