import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { analyze } from "../../src/analyze/index.ts";
import { namesOf } from "../../src/rename/by-text.ts";
import { rename } from "../../src/rename/index.ts";
import { faultsOf } from "../../src/rules/run.ts";
import { memoryHost } from "../../src/text/memory-host.ts";
import { APP, callbackOn, cli, project } from "../cli/support.ts";
import { type Files, readFiles } from "../support/files.ts";

const HEAD = `import json
import dash_bootstrap_components as dbc
import dash_relay as relay
from dash import ALL, MATCH, Dash, Input, Output, State, callback, clientside_callback, ctx, dcc, html, set_props
app = Dash(__name__, suppress_callback_exceptions=True)
`;
const LAYOUT = 'app.layout = html.Div([html.Button(id="§"), html.Button(id="save-all"), html.P(id="out")])\n';
const ROWS =
  'app.layout = html.Div([html.P(id="out"), *[html.Button(id={"type": "§", "index": i}) for i in range(2)]])\n';

/** A callback on both buttons, with this body. */
function onButtons(...body: string[]) {
  return `${LAYOUT}@callback(Output("out", "children"), Input("§", "n_clicks"), Input("save-all", "n_clicks"))\ndef show(a, b):\n    ${body.join("\n    ")}\n`;
}

function onRows(...body: string[]) {
  const pattern = '{"type": "§", "index": ALL}';
  return `${ROWS}@callback(Output("out", "children"), Input(${pattern}, "n_clicks"), State(${pattern}, "id"))\ndef show(clicks, ids):\n    ${body.join("\n    ")}\n`;
}

function filled(files: Files, text: string): Files {
  return Object.fromEntries(
    Object.entries(files).map(([name, each]) => [
      name,
      (name.endsWith("app.py") ? HEAD : "") + each.replaceAll("§", text),
    ]),
  );
}

/** Each `§` is `save`, and is to become the new name. */
async function renamed(given: string | Files, text = "keep") {
  const files = typeof given === "string" ? { "app.py": given } : given;
  const analysed = await analyze(memoryHost(filled(files, "save")));
  const apps = analysed.apps.slice(0, 1);
  const name = namesOf(apps).find((each) => each.text === "save")!;
  const { changes } = await rename(
    analysed,
    apps,
    { name, text },
    { analysis: {}, lint: faultsOf, isExcluded: () => false },
  );
  expect({
    ...filled(files, "save"),
    ...Object.fromEntries(changes.map((change) => [change.file.name, change.text])),
  }).toEqual(filled(files, text));
}

describe("it renames", () => {
  const cases: Record<string, string | Files> = {
    "literals, and not labels, columns or tabs": `${onButtons('return {"save": 1}["save"]')}html.P("save"), dbc.Tab(tab_id="save"), open("save.csv")`,
    "a constant of another module, under any name": {
      "app.py": `import ids\nfrom ids import SAVE as S\n${onButtons('return ctx.triggered[0]["prop_id"] == f"{S}.n_clicks"').replaceAll('"§"', "ids.SAVE")}`,
      "ids.py": 'SAVE = "§"\nLABEL = "save"',
    },
    "an enum's member": `import enum\nclass Ids(enum.Enum):\n    SAVE = "§"\n${onButtons("return 1").replaceAll('"§"', "Ids.SAVE.value")}`,
    "the value of a dict, and not its key": `IDS = {"save": "§", "label": "save"}\n${onButtons('return IDS["label"]').replaceAll('"§"', 'IDS["save"]')}`,
    "an argument of a helper": `def button(label, name):\n    return html.Button(label, id=name)\napp.layout = html.Div([button("save", "§"), button(name="x", label="save")])`,
    "an item of a list of pairs":
      'app.layout = html.Div([html.Button(label, id=name) for name, label in [("§", "save"), ("x", "y")]])',
    "an id among keywords that are spread": 'props = {"id": "§", "title": "save"}\napp.layout = html.Button(**props)',
    "trigger tests of each form": onButtons(
      'trigger = ctx.triggered[0]["prop_id"].split(".")[0]',
      'print("clicked", trigger)',
      "match ctx.triggered_id:",
      '    case "§": pass',
      'if "§.n_clicks" in ctx.triggered_prop_ids or ctx.inputs["§.n_clicks"] or a == "save": pass',
      'return trigger in ("§", "other"), {"§": "save", "save-all": "all"}[trigger]',
    ),
    "a test of what a helper gives": `def clicked():\n    return ctx.triggered_id\n${onButtons('return clicked() == "§"')}`,
    "targets, links and set_props": `${onButtons('set_props("§", {"title": "save"})')}dbc.Tooltip(target="§"), html.Label(htmlFor="§"), html.A("save", href="#§"), dcc.Loading(target_components={"§": "children"})`,
    "code that nothing runs": `${LAYOUT}def unused():\n    return State("§", "n_clicks"), dcc.Input("save"), html.P(id="§")`,
    "scripts and stylesheets": {
      "app.py": `${LAYOUT}clientside_callback("""function (n) {
        const fired = dash_clientside.callback_context.triggered[0].prop_id;
        document.querySelector("div #§ > p").classList.add("save", "save.png");
        return fired === '§.n_clicks' ? "save" : dash_clientside.callback_context.triggered_id === \\"§\\";
      }""", Output("out", "title"), Input("§", "n_clicks"))
app.index_string = "<style>#§ { top: 0 }</style><script>document.getElementById('§')</script>"`,
      "assets/a.js": 'const button = "§";\ndash_clientside.set_props(button, { title: 1 }); // save',
      "assets/css/a.css":
        '/* #save */ #§:hover, #save-all, .save, [id="§"] { color: #save; }\n@media print { p#§ { top: 0 } }',
    },
    "the type of a dict id": onRows(
      'fired = json.loads(ctx.triggered[0]["prop_id"].rsplit(".", 1)[0])',
      'if ctx.triggered_id.type == "§" and fired["type"] == "§" and fired["index"] != "save" and ids[0]["type"] in ["§"]:',
      '    return ctx.triggered_id["index"], [each["index"] for each in ids], {"type": "save"}',
      `return '"type":"§"' in ctx.triggered[0]["prop_id"]`,
    ),
    "an action": {
      "app.py": `app.layout = html.Div([html.P("save", id="out"), relay.Emitter(action="§").wrap(html.Button()), html.B(**{"data-relay-action": "§", "data-relay-on": "click"})])
@relay.callback(Output("out", "title"), relay.Action("§"))
def handle(event):
    return event["action"] == "§"
relay.install(app)`,
    },
    "in one app, and not in its neighbour": { "a/app.py": LAYOUT, "b/app.py": LAYOUT.replace("§", "save") },
    "in both apps that share the constant": {
      "a_app.py": "from ids import SAVE\napp.layout = html.P(id=SAVE)",
      "b_app.py": 'from ids import SAVE\napp.layout = html.Div([html.P(id=SAVE), html.Label(htmlFor="§")])',
      "ids.py": 'SAVE = "§"',
    },
  };
  test.each(Object.entries(cases))("%s", (_, files) => renamed(files));
});

describe("it refuses", () => {
  const cases: Record<string, [string | Files, RegExp, string?]> = {
    "a name that is taken": [onButtons("return 1"), /app.py:6, `out` is already taken/, "out"],
    "a name that a stylesheet has": [
      { "app.py": LAYOUT, "assets/a.css": "#keep {}" },
      /a.css:1, `keep` is already taken/,
    ],
    "a name that Dash rejects": [LAYOUT, /may hold only/, "a.b"],
    "a name that is no selector": [
      { "app.py": LAYOUT, "assets/a.css": "#§ {}" },
      /a.css:1, `#1st` would be no CSS selector/,
      "1st",
    ],
    "an id that is computed": [onButtons("return 1").replace('id="§"', 'id="sa" + "ve"'), /app.py:6, it is computed/],
    "an id that may be computed from data": [
      `import os\n${onButtons("return 1")}html.P(id=f"sa{os.environ['X']}")`,
      /the computed `sa\{.*may be `save`/,
    ],
    "a string that also builds another id": [
      'ID = "§"\napp.layout = html.Div([html.P(id=ID), html.P(id=f"{ID}-label")])',
      /app.py:7, another id/,
    ],
    "a string that is also a label": [
      'app.layout = html.Div([html.Button(name, id=name) for name in ["§"]])',
      /also used as a value/,
    ],
    "a string that is also a column": [
      'import pandas\nID = "§"\napp.layout = html.P(pandas.read_csv("a")[ID].sum(), id=ID)',
      /app.py:8, the test/,
    ],
    "a trigger that is shown": [
      onButtons("return ctx.triggered_id"),
      /app.py:9, the id that `show` is given is also used as a value/,
    ],
    "a trigger that is taken apart": [
      onButtons('return ctx.triggered_id.split("-")[0] == "x"'),
      /also used as a value/,
    ],
    "a test of the start of the trigger": [
      onButtons('return ctx.triggered_id.startswith("sa")'),
      /could come out otherwise/,
    ],
    "a search that finds another Input too": [
      onButtons('return "save" in ctx.triggered[0]["prop_id"]'),
      /could come out otherwise/,
    ],
    "a trigger that is compared with data": [onButtons("return ctx.triggered_id == a"), /could come out otherwise/],
    "dict ids that are stored": [onRows("return json.dumps(ids)"), /also used as a value/],
    "a property that may name the component": [
      `${LAYOUT}dbc.Button(anchor_id="save")`,
      /`anchor_id` has the same text/,
    ],
    "a script that may pass it on": [
      { "app.py": LAYOUT, "assets/a.js": '["save"].forEach((id) => document.getElementById(id));' },
      /a.js:1, a script has the same text/,
    ],
    "a script that tests some object's id": [
      { "app.py": LAYOUT, "assets/a.js": 'keep = (row) => row.id === "save";' },
      /a.js:1, a script has the same text/,
    ],
    "a test that may be of the action": [
      'app.layout = relay.Emitter(action="§").wrap(html.Button())\ndef is_saving(entry):\n    return entry["action"] == "save"',
      /app.py:8, a test outside the handlers/,
    ],
    "a selector of its start": [
      { "app.py": LAYOUT, "assets/a.css": '[id^="sa"] {}' },
      /a.css:1, a part of it is looked for/,
    ],
    "a file that does not parse": [`${LAYOUT}Input("save",`, /does not parse/],
    "a string with an escape": [LAYOUT.replace("§", String.raw`s\x61ve`), /escapes/],
  };
  test.each(Object.entries(cases))("%s", (_, [files, reason, text]) =>
    expect(renamed(files, text)).rejects.toThrow(reason),
  );
});

describe("the command", () => {
  const files = { "app.py": APP + callbackOn("go") };

  test("prints a diff, and writes only committed files", async () => {
    const folder = project(files);
    const shown = await cli(folder, "rename", "go", "start");
    expect(shown).toMatchObject({ code: 0, stderr: "Would rename the id `go` to `start`: 2 places in 1 file.\n" });
    expect(shown.stdout).toContain('+@callback(Output("out", "children"), Input("start", "n_clicks"))');
    expect(readFiles(folder)).toEqual(files);
    execFileSync("git", ["init", "--quiet"], { cwd: folder });
    expect(await cli(folder, "rename", "go", "start", "--write")).toMatchObject({ code: 2 });
    expect(await cli(folder, "rename", "go", "start", "--write", "--allow-dirty")).toMatchObject({
      code: 0,
      stdout: "",
    });
    expect(readFiles(folder)["app.py"]).toBe(files["app.py"].replaceAll('"go"', '"start"'));
  });

  test("exits with 1 when it refuses", async () => {
    const folder = project(files);
    expect(await cli(folder, "rename", "go", "out", "--write")).toMatchObject({ code: 1, stdout: "" });
    const { code, stderr } = await cli(folder, "rename", "outt", "x");
    expect([code, stderr]).toEqual([
      1,
      "relay-lint: no app has an id, a type or an action `outt`. Did you mean `out`?\n",
    ]);
    expect(readFiles(folder)).toEqual(files);
  });
});
