import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { analyze } from "../src/analyze/index.ts";
import { memoryHost } from "../src/text/memory-host.ts";
import { checkProject } from "../src/check/check.ts";
import { PRELUDE, repositoryRoot } from "./support/cases.ts";
import { LIMITS } from "../src/base/limits.ts";

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** Each sets `value`, which goes into a layout. */
const EXTREMES = {
  "while True": "value = 0\nwhile True:\n    value += 1\n    if os.getenv(str(value)):\n        break",
  "a loop that builds without end":
    "value = []\nwhile len(value) >= 0:\n    value.append(html.P())\n    if os.getenv('A'):\n        break",
  "endless recursion": "def f(n):\n    return f(n + 1) if n >= 0 else n\nvalue = f(0)",
  "recursion that forks": "def f(n):\n    return [f(n + 1), f(n + 2)] if n >= 0 else n\nvalue = f(0)",
  "recursion that ends, but late": "def f(n):\n    return n if n < 2 else f(n - 1) + f(n - 2)\nvalue = f(60)",
  "a loop that measures what it builds":
    "value = []\nwhile os.getenv('A') or True:\n    value.append(html.P(id=str(len(value))))\n    if os.getenv('B'):\n        break",
  "a function that is called on unknown data again and again": `def card(row):\n${lines(30, (i) => `    if row[${i}]:\n        row = row[${i}]`)}\n    return html.P(row)\nvalue = [card(os.getenv(str(n))) for n in range(3000)]`,
  "a huge range": "value = 0\nfor i in range(10**12):\n    value += i",
  "a huge list": "value = [str(i) for i in range(10**12)] + list(range(10**12)) + [0] * 10**10",
  "a huge string": 'value = "a" * 10**10 + "b".ljust(10**10) + f"{1:>9999999999}"',
  "a sum of 10,000 terms": `value = 1${" + 1".repeat(10_000)}`,
  "a huge number": "value = 10**10**10 + (1 << 10**10)",
  "a string that doubles": 'value = "ab"\nfor _ in range(200):\n    value += value',
  "a list that doubles": "value = [0]\nfor _ in range(40):\n    value = value + value",
  "a tree that doubles": "value = html.P()\nfor _ in range(200):\n    value = html.Div([value, value])",
  "a layout 10,000 deep": "value = html.P()\nfor _ in range(10_000):\n    value = html.Div(value)",
  "a key that doubles": "key = (1,)\nfor _ in range(60):\n    key = (key,) * 8\nvalue = {key: 1}[key]",
  "forty wrappers under unknown conditions": `value = html.P(id="core")\n${lines(40, (i) => `if os.getenv("F${i}"):\n    value = html.Div([value, html.P(id="p${i}")])`)}`,
  "an id with forty optional keys": `key = {"type": "row"}\n${lines(40, (i) => `if os.getenv("F${i}"):\n    key = {**key, "k${i}": 1}`)}\nvalue = html.P(id=key)`,
  "a chain of 2,000 classes":
    "class Base:\n    pass\nfor _ in range(2000):\n    class Base(Base):\n        pass\nvalue = Base.__name__",
  "nested loops that build components":
    'value = None\nfor a in range(1000):\n    for b in range(1000):\n        for c in range(1000):\n            value = html.P(id="cell")',
  "a list that holds itself": "value = []\nvalue.append(value)\nsame = value == [value], str(value)",
  "forty unknown branches": `value = []\nname = ""\n${lines(40, (i) => `if os.getenv("F${i}"):\n    name += "${i}"\n    value.append(html.P(id="p${i}"))`)}`,
};

function app(code: string) {
  return `${PRELUDE}import os\n${code}
app = Dash()
app.layout = html.Div([html.Div(value), html.Button(id="go"), html.P(id="out")])
@callback(Output("out", "children"), Input("go", "n_clicks"))
def show(n):
    return n
`;
}

async function checkBeside(text: string) {
  const other = `${PRELUDE}app = Dash()\napp.layout = html.Div([html.P(id="a"), html.P(id="a")])\n`;
  const project = await analyze(memoryHost({ "app.py": text, "other.py": other }));
  const { diagnostics, failures, coverage } = checkProject(project, { hints: true });
  return {
    findings: diagnostics.map(({ span, rule }) => `${span.file.name} ${rule}`),
    failures: [...project.failures, ...failures],
    coverage,
  };
}

test.each(Object.entries(EXTREMES))("%s ends, raises nothing false, and hides no other app", async (_, code) => {
  expect(await checkBeside(app(code))).toMatchObject({
    findings: ["other.py duplicate-id"],
    failures: [],
    coverage: { apps: 2, resolvedCallbacks: 1 },
  });
});

test("an endless loop in a callback costs only that callback's body", async () => {
  const { findings, failures } = await checkBeside(app("value = 1").replace("return n", "while True:\n        pass"));
  expect({ findings, failures }).toEqual({ findings: ["other.py duplicate-id"], failures: [] });
});

test("an id that a limit hides is not called missing", async () => {
  const code = 'value = [html.P(id=f"row-{i}") for i in range(10**12)]';
  expect((await checkBeside(app(code).replace('Input("go"', 'Input("row-999999999"'))).findings).toEqual([
    "other.py duplicate-id",
  ]);
});

test.each([
  ["brackets", `value = ${"[".repeat(10_000)}${"]".repeat(10_000)}`],
  ["calls", `value = ${"html.Div(".repeat(10_000)}${")".repeat(10_000)}`],
  ["operators", `value = ${"-".repeat(10_000)}1`],
])("%s nested 10,000 deep are named, and the other file is checked", async (_, code) => {
  const { findings, failures } = await checkBeside(app(code));
  expect(findings).toEqual(["other.py duplicate-id"]);
  expect(failures).toEqual([{ file: "app.py", message: expect.stringMatching(/nest|deep/) as string }]);
});

const FACTORY = `${PRELUDE}import threading
def make_app():
    app = Dash()
    app.layout = html.Div([html.Button(id="go"), html.P(id="out")])
    @app.callback(Output("out", "children"), Input("og", "n_clicks"))
    def show(n):
        return n
    return app
`;

test.each([
  "while True:\n    make_app().run()",
  "while True:\n    try:\n        make_app().run()\n    except Exception:\n        pass",
  "def serve():\n    while True:\n        make_app().run()\nthreading.Thread(target=serve).start()",
  "def serve():\n    make_app().run()\n    serve()\nserve()",
])("a server that is started again and again is one app: %j", async (code) => {
  expect(await checkBeside(FACTORY + code)).toMatchObject({
    findings: ["app.py unknown-id", "other.py duplicate-id"],
    failures: [],
    coverage: { apps: 2, callbacks: 1 },
  });
});

test.each([
  "n = 0\nwhile True:\n    n += 1\n    callback(Output(f'p{n}', 'children'), Input('go', 'n_clicks'))(lambda c: c)",
  "def add(n):\n    callback(Output(f'p{n}', 'children'), Input('go', 'n_clicks'))(lambda c: c)\n    add(n + 1)\nadd(0)",
  "rows = []\nwhile True:\n    rows.append(html.P(id=str(len(rows))))",
])("code that builds without end gives a handful of callbacks and no finding: %j", async (code) => {
  const { findings, failures, coverage } = await checkBeside(app("value = html.P(id=os.getenv('ID'))") + code);
  expect({ findings, failures }).toEqual({ findings: ["other.py duplicate-id"], failures: [] });
  expect(coverage.callbacks).toBeLessThan(5);
});

test("a costly callback leaves the others, and the ids that it builds, as they are", async () => {
  const costly = `
def cell(row):\n${lines(30, (i) => `    if row[${i}]:\n        row = row[${i}]`)}
    return html.Td(row)
@callback(Output("go", "children"), Input("out", "title"))
def table(rows):
    return [*(cell(rows[n]) for n in range(400)), html.P(id="last")]
@callback(Output("last", "children"), Input("missing", "n_clicks"))
def later(n):
    return n
`;
  const { findings } = await checkBeside(
    app("value = 1").replace("Dash()", "Dash(suppress_callback_exceptions=True)") + costly,
  );
  expect(findings).toEqual(["app.py unknown-id", "other.py duplicate-id"]);
});

test("the manual gives every limit with its value", () => {
  const rows = readFileSync(join(repositoryRoot, "docs/limits.md"), "utf8").matchAll(/^\| `(\w+)` +\| ([\d,]+) /gm);
  expect(Object.fromEntries([...rows].map(([, name, value]) => [name, Number(value!.replaceAll(",", ""))]))).toEqual(
    LIMITS,
  );
});

test("a start-up that is past its budget still follows the helpers that its apps go through", async () => {
  const text = `${PRELUDE}import os
def profiled(app):
    if os.getenv("PROFILE"):
        print(app)
    return app
profiled(None)
${lines(12, () => `for n in range(${LIMITS.inexactScriptSteps / 10}):\n    os.stat(n)`)}
app = profiled(Dash())
app.layout = html.P(id="out")
@app.callback(Output("out", "children"), Input("missing", "n_clicks"))
def show(n):
    return n
`;
  const project = await analyze(memoryHost({ "app.py": text }));
  expect(project.apps[0]?.callbacks).toMatchObject([{ via: "app", shared: false, rewritten: false }]);
  expect(project.apps[0]?.hiddenComponents).toEqual([]);
});
