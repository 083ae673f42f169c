import { describe, expect, test } from "vitest";
import { migrateFiles } from "./support.ts";
import { type Parts, source, tryParts } from "./template.ts";

const TWO_OUTPUTS = 'Output("names", "data"), Output("out", "children")';
const PAGE =
  '@app.callback(Output("page", "children"), Input("url", "pathname"))\ndef route(path):\n    return dcc.Input(id="text") if path == "/edit" else None';
const ROUTED = { shell: 'dcc.Location(id="url"), html.Div(id="page")', bottom: PAGE };

function second(outputs: string, states = 'State("names", "data")') {
  return {
    button:
      'html.Div([html.Button(id={"type": "remove", "name": name}), html.Button(id={"type": "copy", "name": name})])',
    bottom: `@app.callback(${outputs}, Input({"type": "copy", "name": ALL}, "n_clicks"), ${states}, prevent_initial_call=True)
def copy(clicks, names):
    return [*names, "c"] if any(clicks) else no_update`,
  };
}

describe("the bridge form is taken for", () => {
  test.each<[string, Parts]>([
    ["a wildcard State", { states: 'State({"type": "remove", "name": ALL}, "title")', work: "return names" }],
    ["an Output with a dict id", { shell: 'html.P(id={"a": 1})', outputs: 'Output({"a": 1}, "children")' }],
    ["one Output in a list", { outputs: '[Output("names", "data")]', work: "return [names[1:]]" }],
    ["several Outputs that get a list", { outputs: TWO_OUTPUTS, work: 'return [names[1:], "Done"]' }],
    ["no Output", { outputs: "", work: 'dash.set_props("out", {"children": names})' }],
    ["`running`", { keywords: 'prevent_initial_call=True, running=[(Output("out", "hidden"), True, False)]' }],
    ["`on_error`", { top: "import audit", keywords: "prevent_initial_call=True, on_error=audit.show" }],
    ["an async body", { header: "async def remove(clicks, names):" }],
    ["a body that reads its Outputs from `ctx`", { work: "return [ctx.outputs_list]" }],
    ["a State that may be off screen when the page loads", { ...ROUTED, states: 'State("text", "value")' }],
    [
      "a layout function whose ids Dash has noted",
      { app: "Dash(__name__)", bottom: 'app.layout = lambda: html.Div([dcc.Store(id="names"), html.Div(id="list")])' },
    ],
    [
      "a stylesheet that counts on the layout's place",
      { files: { "assets/a.css": "#react-entry-point > div { height: 100% }" } },
    ],
    [
      "a 1.x store that starts as None",
      {
        relayVersion: "1",
        shell: 'dcc.Store(id="last")',
        outputs: 'Output("last", "data")',
        states: 'State("last", "data")',
      },
    ],
    ["a 1.x body that may return None", { relayVersion: "1", work: "if names:\n    return names[1:]" }],
    [
      "a 1.x store that another callback may empty",
      {
        relayVersion: "1",
        shell: 'dcc.Dropdown(id="pick")',
        bottom:
          '@app.callback(Output("names", "data", allow_duplicate=True), Input("pick", "value"), prevent_initial_call=True)\ndef pick(value):\n    return value',
      },
    ],
    [
      "an entry that its own modules import",
      { bottom: "import extra", files: { "extra.py": "from app import app\n" } },
    ],
    ["a 1.x Output that is no store", { relayVersion: "1", outputs: 'Output("out", "children")' }],
    [
      "a 1.x store with another plain writer",
      {
        relayVersion: "1",
        shell: 'html.Button(id="reset")',
        outputs: 'Output("names", "data", allow_duplicate=True)',
        bottom: '@app.callback(Output("names", "data"), Input("reset", "n_clicks"))\ndef reset(n):\n    return []',
      },
    ],
  ])("%s", async (_, parts) => {
    const { verdict, text } = await tryParts(parts);
    expect(verdict).toBe("bridge");
    // Without `data`, it does not fire on load.
    expect(text).toMatch(/dcc\.Store\(id="(relay-bridge-remove|remove-bridge)"\)/);
  });

  test("a signature by keyword", async () => {
    const { text } = await tryParts({
      outputs: 'output=Output("names", "data")',
      inputs: 'inputs={"clicks": Input({"type": "remove", "name": ALL}, "n_clicks")}',
      states: 'state={"names": State("names", "data")}',
    });
    expect(text).toContain('inputs={"event": Input("relay-bridge-remove", "data")}');
  });
});

describe("a callback stays, with the line and advice", () => {
  test.each<[string, Parts, string]>([
    [
      "match-output",
      {
        outputs: 'Output({"type": "remove", "name": MATCH}, "title")',
        inputs: 'Input({"type": "remove", "name": MATCH}, "n_clicks")',
      },
      "MATCH",
    ],
    ["match-input", { inputs: 'Input({"type": "remove", "name": MATCH}, "n_clicks")' }, "MATCH"],
    ["old-dash", { files: { "requirements.txt": "dash==2.15.0\n" } }, "dash"],
    ["background", { keywords: "prevent_initial_call=True, background=True" }, "background=True"],
    ["unsupported-app", { app: 'Dash(__name__, backend="fastapi")' }, "fastapi"],
    ["unsupported-app", { app: 'Dash(__name__, requests_pathname_prefix="/proxy/")' }, "/proxy/"],
    ["unsupported-app", { app: "Dash(__name__, server=False)" }, "False"],
    ["signature", { header: "def remove(*args):" }, "*args"],
    ["decorated", { top: "import audit", header: "@audit.logged\ndef remove(clicks, names):" }, "audit.logged"],
    ["called-directly", { bottom: "def test_remove():\n    remove([1], [])" }, "remove"],
    ["called-directly", { files: { "tests/test_app.py": "from app import remove as drop\n" } }, "remove as drop"],
    [
      "unmounted-dependency",
      {
        ...ROUTED,
        keywords: "",
        inputs: 'Input({"type": "remove", "name": ALL}, "n_clicks"), Input("text", "value")',
        header: "def remove(clicks, text, names):",
      },
      '"text"',
    ],
  ])("%s", async (verdict, parts, cause) => {
    const result = await tryParts(parts);
    expect(result).toMatchObject({ verdict, changes: [] });
    const { place, help } = result.outcomes[0]!;
    expect(place!.file.text.slice(place!.start, place!.end)).toContain(cause);
    expect(help).toMatch(/\w\.$|`\.$/);
  });

  test("clientside", async () => {
    const bottom =
      'app.clientside_callback("n => n", Output("out", "title"), Input({"type": "remove", "name": ALL}, "n_clicks"))';
    expect(Object.values((await tryParts({ bottom })).verdicts)).toEqual(["bridge", "clientside"]);
  });

  test("registered-repeatedly", async () => {
    const text = source({ outputs: 'Output("out", prop)' }).replace(
      /@app\.callback\(\n[^]*/,
      (callback) => `for prop in ("title", "lang"):\n${callback.replace(/^(?=.)/gm, "    ")}`,
    );
    expect((await migrateFiles({ "app.py": text })).verdicts).toEqual({ remove: "registered-repeatedly" });
  });

  test("excluded", async () => {
    expect((await migrateFiles({ "app.py": source() }, { isExcluded: () => true })).verdicts).toEqual({
      remove: "excluded",
    });
  });

  test("shared-component, where another app shows its buttons", async () => {
    const other = `from dash import Dash, html
import dash_relay as relay
from parts import button
app = Dash(__name__)
app.layout = html.Div([button("x")])
relay.install(app)
`;
    const parts =
      'from dash import html\ndef button(name):\n    return html.Button(id={"type": "remove", "name": name})\n';
    const result = await tryParts({
      top: "from parts import button",
      button: "button(name)",
      files: { "other.py": other, "parts.py": parts },
    });
    expect(result).toMatchObject({ verdict: "shared-component", changes: [] });
  });

  test.each([
    "relay.install(app, register_runtime=False)",
    'relay.install(app)\napp.index_string = "{%app_entry%}{%config%}{%scripts%}"',
  ])("verification, where the script would be missing: %s", async (bottom) => {
    expect(await tryParts({ top: "import dash_relay as relay", bottom })).toMatchObject({
      verdict: "verification",
      changes: [],
    });
  });

  test("a form whose result would have a new finding is given up, for that callback alone", async () => {
    // As a handler, `remove` would have the same Output and Input as this callback.
    const { button, bottom } = second('Output("out", "children")');
    const squatter =
      '\n@app.callback(Output("names", "data", allow_duplicate=True), Input("relay-bridge-names", "data"), prevent_initial_call=True)\ndef squat(names):\n    return None';
    const { verdicts } = await tryParts({ button, bottom: bottom + squatter });
    expect(verdicts).toEqual({ remove: "bridge", copy: "handler" });
  });
});

describe("bridges", () => {
  const bridges = (text: string) => [...new Set(text.match(/(?<=bridge=")[^"]+/g))];

  test("are shared by handlers that rewrite one store whole", async () => {
    const parts = second('Output("names", "data", allow_duplicate=True)');
    expect(bridges((await tryParts(parts)).text)).toEqual(["names"]);
    const { text } = await tryParts({ ...parts, relayVersion: "1" });
    expect(text.match(/relay\.registry|@events\.handler\(.*/g)).toEqual([
      "relay.registry",
      '@events.handler("remove")',
      '@events.handler("copy")',
    ]);
  });

  test("are apart otherwise", async () => {
    expect(bridges((await tryParts(second('Output("out", "children")'))).text)).toEqual(["names", "copy"]);
  });

  test("avoid ids that are in use", async () => {
    expect(bridges((await tryParts({ relayVersion: "1", shell: 'html.P(id="names-bridge")' })).text)).toEqual([
      "names-bridge-2",
    ]);
  });
});

describe("install()", () => {
  test("follows the handlers, the layout and the index page, and comes before the server starts", async () => {
    const { text } = await tryParts({
      bottom:
        'app.index_string = "{%app_entry%}{%config%}{%scripts%}{%renderer%}"\n\nif __name__ == "__main__":\n    app.run()',
    });
    expect(text).toContain('{%renderer%}"\n\nrelay.install(app)\n\nif __name__');
  });

  test("follows a last function whose last line goes", async () => {
    const { text } = await tryParts({ guard: "", work: "if any(clicks):\n    return []\nreturn no_update" });
    expect(text).toContain("    return []\n\n\nrelay.install(app)\n");
  });

  test("follows all branches that set the layout", async () => {
    const bottom =
      'import os\nif os.environ.get("DEMO"):\n    app.layout = html.Div([app.layout])\nelse:\n    print("real")';
    expect((await tryParts({ bottom })).text).toContain('    print("real")\n\nrelay.install(app)\n');
  });

  test("is not repeated, when callbacks move one at a time", async () => {
    const first = await migrateFiles({ "app.py": source(second('Output("out", "children")')) }, { only: ["remove"] });
    expect(first.verdicts).toEqual({ remove: "handler", copy: "not-selected" });
    const { verdicts, after } = await migrateFiles(first.after);
    expect(verdicts).toEqual({ copy: "handler" });
    expect(after["app.py"]!.match(/install\(|import dash_relay|from dash_relay/g)).toEqual([
      "import dash_relay",
      "install(",
    ]);
  });

  test("that is there already, and comes too early for a handler, leaves the bridge form", async () => {
    const text = source({ top: "import dash_relay as relay" }).replace("\n\n\n@app", "\nrelay.install(app)\n\n\n@app");
    expect((await migrateFiles({ "app.py": text })).verdicts).toEqual({ remove: "bridge" });
  });
});

test("names that are taken are avoided", async () => {
  const top = "relay = Action = Emitter = events = None";
  const { text } = await tryParts({ top, work: 'event = ctx.triggered_id["name"]\nreturn [event]' });
  for (const piece of [
    "import dash_relay\n",
    "@dash_relay.callback(",
    "dash_relay.Action(",
    "dash_relay.Emitter(",
    'event = relay_event["target"]',
  ])
    expect(text).toContain(piece);
  expect((await tryParts({ top, relayVersion: "1" })).text).toContain("@names_events.handler(");
});

test.each([
  ["", "dash-relay>=2,<3"],
  ["dash-relay==1.0.1", "dash-relay>=1.0,<1.1"],
  ["dash-relay<2", "dash-relay>=1.1,<2"],
])("the target follows the requirement `%s`", async (line, requirement) => {
  expect((await tryParts({ files: { "requirements.txt": `dash\n${line}\n` } })).requirements).toEqual([requirement]);
});
