import { diffLines } from "diff";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkFiles } from "../support/check-case.ts";
import type { Files } from "../support/files.ts";
import { APPS, migrateFiles } from "./support.ts";
import { type Parts, source } from "./template.ts";

async function findings(files: Files) {
  const { diagnostics, failures } = await checkFiles(files);
  return [
    ...failures.map(({ message }) => message),
    ...diagnostics.filter(({ severity }) => severity !== "hint").map(({ rule }) => rule),
  ];
}

describe.each(["2", "1.1"])("for dash-relay %s", (relayVersion) => {
  test.each(APPS)("$name migrates whole, and once", async ({ files }) => {
    const { after, verdicts } = await migrateFiles(files, { relayVersion });
    expect(Object.values(verdicts).join()).toMatch(/^((handler|bridge),?)+$/);
    expect(await migrateFiles(after, { relayVersion })).toMatchObject({ outcomes: [], changes: [] });
  });
});

test.each(
  APPS.map((app, index) => ({ ...app, lineEnd: index % 2 ? "\r\n" : "\r", relayVersion: index % 3 ? "2" : "1.1" })),
)("$name gets the same edits with other line ends", async ({ files, lineEnd, relayVersion }) => {
  const converted = (each: Files) =>
    Object.fromEntries(Object.entries(each).map(([name, text]) => [name, text.replaceAll("\n", lineEnd)]));
  const { after } = await migrateFiles(files, { relayVersion });
  expect((await migrateFiles(converted(files), { relayVersion })).after).toEqual(converted(after));
});

const parts: fc.Arbitrary<Parts> = fc.record({
  relayVersion: fc.constantFrom("2", "1.1", "1.0"),
  button: fc.constantFrom(
    'html.Button("é😀", id={"type": "remove", "name": name})',
    'dbc.Button(\n        name,  # kept 1\n        id=dict(type="remove", name=name)\n    )',
    'html.Div([html.A(name,\n                            id={"name": f"{name}", "type": "remove"}, n_clicks=0), name])',
  ),
  states: fc.constantFrom(
    'State("names", "data")',
    '[State("names", "data")]',
    'State({"type": "remove", "name": ALL}, "title")',
  ),
  keywords: fc.constantFrom("prevent_initial_call=True", ""),
  guard: fc.constantFrom(
    "if not any(clicks): raise PreventUpdate",
    '"""Kept 2."""\n\nif not (ctx.triggered and (ctx.triggered[0]["value"])):\n    return no_update\n',
    "if (\n    not ctx.triggered_id\n    or not any(clicks)\n    or not names\n):\n    raise PreventUpdate",
    "",
  ),
  work: fc.constantFrom(
    "# kept 3\nreturn [ctx.triggered_id.name]  # kept 4",
    'if any(clicks):  # kept 5\n    # kept 6\n    return [ctx.triggered_id["name"]]\nelse:\n    return no_update',
    "return clicks",
  ),
  bottom: fc.constantFrom("", '# kept 7\nif __name__ == "__main__":\n    app.run()', "UNTOUCHED = [ 1,2 ]   "),
});

const style = fc.record({
  quote: fc.constantFrom('"', "'"),
  indent: fc.constantFrom("    ", "\t", "  "),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  endsLine: fc.boolean(),
});

/** The lines of the template that a migration has no reason to touch. */
const BYSTANDERS = /^(app = |def show|@app\.callback\(Output\(.list|import dash|UNTOUCHED|if __name__|\s+app\.run)/;

test("a result parses, has no new findings, is stable, and keeps the rest of the file and its style", async () => {
  let moved = 0;
  const property = fc.asyncProperty(parts, style, async (parts, { quote, indent, lineEnd, endsLine }) => {
    const plain = source(parts)
      .replaceAll('"', quote)
      .replace(/^( {4})+/gm, (spaces) => indent.repeat(spaces.length / 4));
    const before = (endsLine ? plain : plain.replace(/\n+$/, "")).replaceAll("\n", lineEnd);
    const pin = { "requirements.txt": `dash\ndash-relay==${parts.relayVersion}.*\n` };
    const { after, changes } = await migrateFiles({ "app.py": before, ...pin });
    const text = after["app.py"]!;
    moved += changes.length;

    const known = await findings({ "app.py": before, ...pin });
    expect((await findings(after)).filter((rule) => !known.includes(rule))).toEqual([]);
    expect((await migrateFiles(after)).changes).toEqual([]);
    expect(new Set(text.match(/\r\n?|\n/g))).toEqual(new Set([lineEnd]));
    expect(text).not.toContain(quote === '"' ? "'" : '"');
    expect(text.match(/kept \d/gi)).toEqual(before.match(/kept \d/gi));
    const lines = (each: string) => `${each.replaceAll(lineEnd, "\n")}\n`;
    const removed = diffLines(lines(before), lines(text)).flatMap((part) =>
      part.removed ? part.value.split("\n") : [],
    );
    expect(removed.filter((line) => BYSTANDERS.test(line) && line !== "import dash")).toEqual([]);
  });
  await fc.assert(property, { seed: 7, numRuns: 30 });
  expect(moved).toBeGreaterThan(15);
});
