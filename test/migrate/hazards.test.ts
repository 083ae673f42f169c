import { describe, expect, test } from "vitest";
import { HAZARDS, migrateFiles } from "./support.ts";
import { type Parts, tryParts } from "./template.ts";

const ID = 'id={"type": "remove", "name": name}';
const CLICKS = 'Input({"type": "remove", "name": ALL}, "n_clicks")';

test.each(HAZARDS)("$name: $verdict", async ({ files, verdict }) => {
  expect((await migrateFiles(files)).verdicts).toEqual({ show: verdict });
});

function verdicts(rows: [verdict: string, title: string, parts: Parts][]) {
  test.each(rows)("%s: %s", async (verdict, _, parts) => expect((await tryParts(parts)).verdict).toBe(verdict));
}

describe("the layout's shape", () => {
  const layout = 'html.Div([dcc.Store(id="names", data=["a"]), html.Div(id="list")])';
  verdicts([
    ["bridge", "a function returns a tuple", { bottom: `app.layout = lambda: (${layout},)` }],
    ["no-layout", "a helper reaches into it", { bottom: "def brand(target):\n    target.layout.children.reverse()" }],
    [
      "no-layout",
      "its last child is changed through a variable",
      { keywords: "running=[]", bottom: `page = ${layout}\napp.layout = page\npage.children[-1].title = "x"` },
    ],
    ["handler", "a figure has a layout too", { bottom: "def wide(figure):\n    return figure.layout" }],
  ]);
});

describe("the script's route", () => {
  const filter = (test: string) => ({
    top: "from flask import abort, request",
    bottom: `@app.server.before_request\ndef guard():\n    if ${test}:\n        abort(401)`,
  });
  const app = 'Dash(__name__, url_base_pathname="/shop/", suppress_callback_exceptions=True)';
  verdicts([
    ["blocked-route", "a filter goes by endpoint", filter('request.endpoint not in ("/", "/_dash-layout")')],
    ["handler", "a filter treats all paths alike", filter('"user" not in request.cookies')],
    ["handler", "a filter's prefix covers the script", filter('not request.path.startswith("/_dash")')],
    [
      "blocked-route",
      "a proxy serves a prefix",
      { app, files: { "nginx/site.conf": "location /shop/ { proxy_pass x; }" } },
    ],
    ["handler", "a prefix alone", { app }],
  ]);
});

describe("error handlers", () => {
  const handling = (body: string) => ({
    top: `def failed(error):\n    ${body}`,
    app: "Dash(__name__, suppress_callback_exceptions=True, on_error=failed)",
  });
  verdicts([
    ["bridge", "one is silent", handling("print(error)")],
    ["trigger-use", "one shows the trigger", handling('dash.set_props("out", {"children": str(ctx.triggered_id)})')],
  ]);

  test("a button that one builds sends its event too", async () => {
    const button = 'html.Button(id={"type": "remove", "name": "again"})';
    const { text } = await tryParts({ ...handling(`dash.set_props("out", {"children": ${button}})`), unsafe: true });
    expect(text.match(/\.attrs\(\)/g)).toHaveLength(2);
  });
});

describe("what else takes part in a click", () => {
  const script = (text: string) => ({ files: { "assets/page.js": text } });
  verdicts([
    ["handler", "text and an icon in a card", { button: `html.Div([html.I(), dbc.Badge(name)], ${ID})` }],
    ["nested-click", "a control in a card", { button: `html.Div(dcc.Checklist([name]), ${ID})` }],
    ["nested-click", "a label, which clicks twice", { button: `html.Div(html.Label(name), ${ID})` }],
    [
      "shared-component",
      "a link around the button changes another Input",
      {
        shell: 'dcc.Location(id="url")',
        button: `dcc.Link(html.Button(name, ${ID}), href="/x")`,
        inputs: `${CLICKS}, Input("url", "pathname")`,
        header: "def remove(clicks, path, names):",
      },
    ],
    ["handler", "a script stops keys", script('addEventListener("keydown", (event) => event.stopPropagation());')],
    [
      "unknown-component",
      "an asset builds components",
      script('const make = (id) => ({ namespace, type: "Button", props: { id } });'),
    ],
  ]);
});

test.each([
  ["old-python", "pyproject.toml", '[project]\nrequires-python = ">=3.8,<3.10"'],
  ["old-python", "pyproject.toml", '[tool.poetry.dependencies]\npython = "~3.9"'],
  ["old-python", "runtime.txt", "python-3.9.18"],
  ["old-python", "Dockerfile", "FROM node:20 AS web\nFROM python:3.8-slim"],
  ["old-python", "environment.yml", "dependencies:\n  - python=3.9"],
  ["handler", "pyproject.toml", '[tool.poetry.dependencies]\npython = "^3.8"'],
  ["handler", "setup.py", 'setup(python_requires=">=3.7")'],
  ["handler", ".python-version", "3.9\n3.10.4"],
  ["handler", "Dockerfile", "FROM python:3.10-slim"],
])("%s with %s: %j", async (verdict, name, text) => {
  expect((await tryParts({ files: { [name]: `${text}\n` } })).verdict).toBe(verdict);
});

test("a phantom fire that may take the place of the initial call decides whether another's is dropped", async () => {
  const parts = {
    keywords: "",
    outputs: 'Output("out", "title")',
    shell: 'html.P(id="echo")',
    bottom: '@app.callback(Output("echo", "children"), Input("out", "title"))\ndef echo(title):\n    return "ready"',
  };
  expect((await tryParts(parts)).verdict).toBe("phantom-fire");
});
