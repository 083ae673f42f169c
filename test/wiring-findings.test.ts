import { describe, expect, test } from "vitest";
import { lineOf } from "../src/text/position.ts";
import { applyEdits } from "../src/text/edit.ts";
import { PRELUDE } from "./support/cases.ts";
import { checkFiles } from "./support/check-case.ts";

const HEAD = `${PRELUDE}app = Dash(__name__)\napp.layout = html.Div([dcc.Input(id=name) for name in "abc"])\n`;
const [A, B, C] = ['"a", "value"', '"b", "value"', '"c", "value"'];
const FLAGGED = `Output(${A}, allow_duplicate=True)`;

async function findings(code: string) {
  return (await checkFiles({ "app.py": `${HEAD}${code}\n` })).diagnostics.filter(({ severity }) => severity !== "hint");
}

describe("unsafe fixes", () => {
  const SHOW = "\ndef show(v):\n    return v";
  const SET = "prevent_initial_call=True";

  test.each([
    [`@callback(${FLAGGED}, Input(${B}))`, `@callback(${FLAGGED}, Input(${B}), ${SET})`],
    [`@callback(${FLAGGED}, (Input(${B})),)`, `@callback(${FLAGGED}, (Input(${B})), ${SET},)`],
    [
      `@callback(${FLAGGED}, Input(${B}), prevent_initial_call = False)`,
      `@callback(${FLAGGED}, Input(${B}), prevent_initial_call = True)`,
    ],
    [
      `@callback(\n\t${FLAGGED},\n\tInput(${B}),  # b, (c)\n)`,
      `@callback(\n\t${FLAGGED},\n\tInput(${B}),  # b, (c)\n\t${SET},\n)`,
    ],
    [
      `@callback(\r\n  ${FLAGGED},\r\n  Input(${B})  # b\r\n)`,
      `@callback(\r\n  ${FLAGGED},\r\n  Input(${B}),  # b\r\n  ${SET}\r\n)`,
    ],
    [`@callback(${FLAGGED}, Input(${B}), prevent_inital_call=True)`, `@callback(${FLAGGED}, Input(${B}), ${SET})`],
    [`callback(Output(${A}), Input(${B}))  # note\n`, `@callback(Output(${A}), Input(${B}))  # note\n`],
  ])("%j", async (before, after) => {
    const found = await findings(before + SHOW);
    expect(found.map(({ span, fix }) => [applyEdits(span.file, fix?.edits ?? []).text, fix?.safe])).toEqual([
      [`${HEAD}${after}${SHOW}\n`, false],
    ]);
    expect(await findings(after + SHOW)).toEqual([]);
  });

  test.each([
    `@callback(${FLAGGED}, Input(${B}), False)`,
    `@callback(${FLAGGED}, Input(${B}), **{"hidden": True})`,
    `x = 1; callback(Output(${A}), Input(${B}))`,
    `callback(Output(${A}), Input(${B}))\nx = 1`,
  ])("none for %j", async (code) => {
    expect((await findings(code + SHOW)).map(({ fix }) => fix)).toEqual([undefined]);
  });
});

test("a cycle is shown as a path, with the place of each other callback", async () => {
  const ring = [
    [B, A],
    [C, B],
    [A, C],
  ].map(([to, from]) => `callback(Output(${to}), Input(${from}))(lambda v: v)`);
  const [cycle] = await findings(ring.join("\n"));
  expect(cycle?.message).toBe("The callbacks form a cycle: `a.value` -> `b.value` -> `c.value` -> `a.value`");
  expect(cycle?.related.map(({ span, message }) => [lineOf(span), message])).toEqual([
    [5, "`<lambda>` reads `b.value` and writes `c.value`"],
    [6, "`<lambda>` reads `c.value` and writes `a.value`"],
  ]);
});

test.each([
  ["callback", /no callback of the app runs/],
  ["app.callback", /DuplicateCallback/],
])("a duplicate Output of callback and %s says where it fails", async (second, consequence) => {
  const found = await findings(
    `callback(Output(${A}), Input(${B}))(print)\n${second}(Output(${A}), Input(${C}))(print)`,
  );
  expect(found.map(({ rule }) => rule)).toEqual(["duplicate-output"]);
  expect(found[0]?.consequence).toMatch(consequence);
});
