import { describe, expect, test } from "vitest";
import { analyze } from "../src/analyze/index.ts";
import { showId } from "../src/model/id.ts";
import { memoryHost } from "../src/text/memory-host.ts";
import { textOf } from "../src/text/source.ts";
import { PRELUDE } from "./support/cases.ts";

async function appWith(code: string, files: Record<string, string> = {}, before = "") {
  const source = `${PRELUDE}import os, textwrap\n${before}\napp = Dash(__name__)\napp.clientside_callback(${code}, Input("a", "value"))\n`;
  const { apps, failures } = await analyze(memoryHost({ "app.py": source, ...files }));
  expect(failures).toEqual([]);
  return apps[0]!;
}

describe("a syntax error is placed inside the Python string", () => {
  // Each `¦` stands where the finding must start.
  test.each([
    ['"v => f(v) + f(v ¦v)"', ""],
    ['"""\n  function (v) {\n    a(v);\n    a(v¦;\n    a(v);\n  }"""', ""],
    ['"v => {\\n\\t\\"é😀\\" + ¦* 2 }"', ""],
    ['"v => { a(v); "\n  "b(v¦; }"', ""],
    ['f"v => {{ a({N}); if (v ¦{{ b({N}) }} }}"', "N = 12345"],
    ['"v => { a(%s); b(v ¦v) }" % N', "N = 1"],
    ['"v => {{ a({n}); b(v ¦v) }}".format(n=1)', ""],
    ["CODE", 'CODE = "v => v +¦* 2"'],
    ["textwrap.dedent(CODE)", 'CODE = """\n    v =>\n      v +¦* 2"""'],
    ['HEAD + "return v ¦v }"', 'HEAD = "v => { "'],
    ['HEAD + "return v }"', 'HEAD = "value => { if (value ¦{ return value } "'],
    ["CODE.replace('NAME', 'x')", 'CODE = "value => { NAME(value); return value +¦* 2 }"'],
    ["\"v => v.split(¦'\\n')\"", ""],
  ])("%s", async (code, before) => {
    const { scripts, entry } = await appWith(code.replace("¦", ""), {}, before.replace("¦", ""));
    const marked = code.includes("¦") ? code : before;
    const expected = entry!.text.indexOf(marked.replace("¦", "")) + marked.indexOf("¦");
    expect(scripts.syntaxErrors.map(({ span }) => entry!.text.slice(span.start))).toEqual([
      entry!.text.slice(expected),
    ]);
  });
});

describe("the function of a callback", () => {
  test.each([
    ['"function (a, b = 1, {c}) { return a }"', "a b=? {c}", false],
    ['"async (a, ...rest) => a"', "a", true],
    ['"function () { return [1].map(() => arguments[0]) }"', "", true],
    ['"function (a) { return function () { return arguments } }"', "a?", false],
    ['ClientsideFunction("ns", "pick")', "first second?", false],
  ])("%s", async (code, parameters, variadic) => {
    const asset = "function pick(first, second) { return first }\nwindow.dash_clientside = { ns: { pick } };";
    const app = await appWith(code, { "assets/a.js": asset });
    const found = app.scripts.functionOf(app.callbacks[0]!)!;
    const shown = found.parameters.map((it) => it.name + (it.hasDefault ? "=" : "") + (it.used ? "" : "?"));
    expect([shown.join(" "), found.variadic]).toEqual([parameters, variadic]);
  });

  test.each(['"debounce(v => v)"', "f\"({os.environ['NAMES']}) => 1\""])("is unknown in %s", async (code) => {
    const app = await appWith(code);
    expect(app.scripts.functionOf(app.callbacks[0]!)).toBeUndefined();
  });
});

test("ids in set_props and getApi, with holes for what is computed", async () => {
  const asset = [
    'const STORE = "store";',
    "let moving = 'a'; moving = 'b';",
    "dash_clientside.set_props(STORE, { data: 1 });",
    "dash_clientside.set_props(moving, {});",
    "window.dash_clientside?.set_props(`row-${n}` + '-x', {});",
    'dash_clientside.set_props({ type: "row", index: n }, {});',
    'dash_ag_grid.getApiAsync("grid");',
    'maps.getApi("key");',
  ].join("\n");
  const code = `f"v => dash_ag_grid.getApi('{os.name}-grid')"`;
  const { scripts } = await appWith(code, { "assets/a.js": asset });
  expect(scripts.idUses.map(({ via, id }) => `${via} ${showId(id)}`)).toEqual([
    expect.stringMatching(/^getApi \{.*\}-grid$/),
    "set_props store",
    "set_props {moving}",
    "set_props row-{n}-x",
    'set_props {"type": "row", "index": {n}}',
    "getApi grid",
  ]);
  expect(scripts.idUses[1]!.properties.map(({ span }) => textOf(span))).toEqual(["data"]);
});

test.each([
  ["brackets", `x = ${"[".repeat(20_000)}${"]".repeat(20_000)}`.replace(/.{50}/g, "$&\n")],
  ["a chain of calls", `x${"\n.y()".repeat(2000)}`],
])("an asset nested too deeply in %s is no finding", async (_, text) => {
  const { scripts } = await appWith('ClientsideFunction("ns", "echo")', { "assets/a.js": `// echo\n${text}` });
  expect([scripts.syntaxErrors, scripts.lookUp("ns", "echo")]).toEqual([[], { kind: "possible" }]);
});
