import { describe, expect, test } from "vitest";
import { type Parts, tryParts } from "./template.ts";

const ID = 'id={"type": "remove", "name": name}';
const ATTRIBUTES = '**relay.Emitter(action="remove", bridge="names", target={"name": name}).attrs()';
const DBC = `dbc.Button(name, ${ID})`;
const flat = (text: string) =>
  text
    .replace(/([([])\n */g, "$1")
    .replace(/,?\n *([)\]])/g, "$1")
    .replace(/\n */g, " ");

function listener(name: string, input: string, output = "title") {
  return `@app.callback(Output("out", "${output}"), ${input}, prevent_initial_call=True)
def ${name}(*_clicks):
    return "x"
`.replace(
    "*_clicks",
    input
      .split("Input(")
      .slice(1)
      .map((_, index) => `clicks${index}`)
      .join(", "),
  );
}

describe("a button keeps its id, and gets", () => {
  test("attributes, if it takes them", async () => {
    expect(flat((await tryParts()).text)).toContain(`html.Button(name, ${ID}, ${ATTRIBUTES})`);
  });

  test("a target on one line, from an id that takes several", async () => {
    const button = 'html.Button(id={"type": "remove", "name": str(\n        name\n        or "none"\n    )})';
    expect((await tryParts({ button })).text).toContain('target={"name": str(name or "none")}');
  });

  test("a wrapper, if it does not", async () => {
    expect(flat((await tryParts({ button: DBC })).text)).toContain(`target={"name": name}).wrap(${DBC})`);
  });

  test("a wrapper, where Mantine is too old for attributes", async () => {
    const parts = { top: "import dash_mantine_components as dmc", button: `dmc.Button(name, ${ID})` };
    expect((await tryParts(parts)).text).toContain(".attrs()");
    expect(
      (await tryParts({ ...parts, files: { "requirements.txt": "dash-mantine-components==0.12.1\n" } })).text,
    ).toContain(".wrap(");
  });

  test.each([
    ["1.1", 'bridge="names-bridge"', "data-relay-on"],
    ["1.0", 'to="names-bridge"', "data-relay-event"],
  ])(
    "the keywords of %s, or its attributes by hand where a wrapper would do harm",
    async (relayVersion, keyword, attribute) => {
      expect(flat((await tryParts({ relayVersion })).text)).toContain(
        `relay.emitter(html.Button(name, ${ID}), "remove", ${keyword}, `,
      );
      const { text } = await tryParts({ relayVersion, rows: "dbc.ButtonGroup([BUTTON for name in names])" });
      expect(text).toContain(`"${attribute}": "click"`);
      expect(text).toContain('"data-relay-target": json.dumps({"name": name})');
    },
  );
});

describe("no wrapper goes", () => {
  test.each<[string, Parts]>([
    ["into a parent that looks at its children", { rows: "dbc.ButtonGroup([BUTTON for name in names])" }],
    [
      "into a parent whose class styles its children",
      { rows: 'html.Div([BUTTON for name in names], className="btn-group")' },
    ],
    ["across a child selector", { files: { "assets/style.css": "/* a > b */\n#list > .btn { margin: 0 }" } }],
    [
      "between siblings that a rule counts",
      { files: { "assets/deep/style.css": "@media print { button:last-child { margin: 0 } }" } },
    ],
    [
      "among children that a callback reads",
      {
        bottom:
          '@app.callback(Output("out", "children"), Input("list", "children"))\ndef count(rows):\n    return rows[0]["props"]["id"]["name"]',
      },
    ],
    [
      "around a component that is changed later",
      {
        top: `def make(name):\n    button = ${DBC}\n    button.color = "red"\n    return button`,
        button: "make(name)",
      },
    ],
  ])("%s", async (_, parts) => {
    expect(await tryParts({ button: DBC, ...parts })).toMatchObject({ verdict: "unsafe-wrapper", changes: [] });
  });

  test("below children that a callback reads, if it digs into them", async () => {
    const reading = (part: string) => ({
      button: `html.Div(${DBC})`,
      bottom: `@app.callback(Output("out", "children"), Input("list", "children"))\ndef first(rows):\n    return rows[0]["props"]["${part}"]`,
    });
    expect((await tryParts(reading("children"))).verdict).toBe("unsafe-wrapper");
    expect((await tryParts(reading("title"))).verdict).toBe("handler");
  });

  test("unless the rule is for other ancestors", async () => {
    const files = { "assets/style.css": ".settings .input-group .btn:last-child, #menu .btn + .btn { margin: 0 }" };
    const inside = (classes: string) =>
      `html.Div(dbc.InputGroup(html.Div([BUTTON for name in names])), className="${classes}")`;
    expect((await tryParts({ button: DBC, files, rows: inside("table-area") })).verdict).toBe("handler");
    expect((await tryParts({ button: DBC, files, rows: inside("settings") })).verdict).toBe("unsafe-wrapper");
  });

  test("but rules about other elements are no obstacle", async () => {
    const files = { "assets/style.css": ".menu > li, #list > p, tr:first-child, h1 + p { margin: 0 }" };
    expect((await tryParts({ button: DBC, files })).verdict).toBe("handler");
  });
});

describe("a callback stays", () => {
  const outer = `html.Div(html.Button(id={"type": "star", "name": name}), ${ID})`;
  test.each<[string, string, Parts]>([
    [
      "unsupported-component",
      "a disabled link would come alive",
      { button: `dbc.Button(${ID}, href="/x", disabled=True)` },
    ],
    [
      "unsupported-component",
      "its clicks are not counted",
      { button: `html.Div(${ID}, disable_n_clicks=name == "a")` },
    ],
    [
      "unsupported-component",
      "its library is not known",
      { top: "import dash_daq as daq", button: `daq.StopButton(${ID})` },
    ],
    [
      "unknown-component",
      "an id is replaced",
      {
        top: `def make(name):\n    button = html.Button(id={"type": "remove", "name": 0})\n    button.${ID}\n    return button`,
        button: "make(name)",
      },
    ],
    [
      "unknown-component",
      "an id's dict is changed",
      {
        top: 'def make(name):\n    key = {"type": "remove", "name": 0}\n    button = html.Button(id=key)\n    key["name"] = name\n    return button',
        button: "make(name)",
      },
    ],
    [
      "unknown-component",
      "a rendered id is changed",
      { bottom: 'def rename(row):\n    row["props"]["id"]["name"] = "new"' },
    ],
    [
      "unknown-component",
      "a button is a raw dict",
      {
        rows: '[BUTTON for name in names] + [{"namespace": "dash_html_components", "type": "Button", "props": {"id": {"type": "remove", "name": 1}}}]',
      },
    ],
    [
      "unsupported-component",
      "a Mantine control is a link",
      { top: "import dash_mantine_components as dmc", button: `dmc.NavLink(${ID}, href="/x")` },
    ],
    ["unknown-component", "no button is found", { button: "html.P(name)" }],
    [
      "unknown-component",
      "an id may match or not",
      { rows: '[BUTTON for name in names] + [html.Button(id={"type": names[0], "name": 1})]' },
    ],
    [
      "unknown-component",
      "an id cannot be worked out twice",
      { top: "import uuid", button: 'html.Button(id={"type": "remove", "name": str(uuid.uuid4())})' },
    ],
    [
      "shared-factory",
      "a factory builds other buttons too",
      {
        top: 'def pair(name):\n    return html.Div([html.Button(id={"type": kind, "name": name}) for kind in ("remove", "star")])',
        button: "pair(name)",
      },
    ],
    [
      "nested-click",
      "it listens to a component and to one within",
      {
        button: outer,
        inputs: 'Input({"type": "remove", "name": ALL}, "n_clicks"), Input({"type": "star", "name": ALL}, "n_clicks")',
        header: "def remove(clicks, stars, names):",
      },
    ],
    ["nested-click", "a portal lies within its component", { button: `html.Div(dbc.Modal("Sure?"), ${ID})` }],
    [
      "clicks-written",
      "a callback sets the counts",
      {
        shell: 'html.Button(id="all")',
        bottom:
          '@app.callback(Output({"type": "remove", "name": ALL}, "n_clicks"), Input("all", "n_clicks"))\ndef press(n):\n    return [1, 1]',
      },
    ],
  ])("%s: %s", async (verdict, _, parts) => {
    expect(await tryParts(parts)).toMatchObject({ verdict, changes: [] });
  });

  test("whose component holds another's button", async () => {
    const { verdicts } = await tryParts({
      button: outer,
      unsafe: true,
      bottom: listener("star", 'Input({"type": "star", "name": ALL}, "n_clicks")'),
    });
    expect(verdicts).toEqual({ remove: "nested-click", star: "handler" });
  });
});

describe("two callbacks on one button", () => {
  const input = 'Input({"type": "remove", "name": ALL}, "n_clicks")';

  test("share its bridge", async () => {
    const { verdicts, text } = await tryParts({ unsafe: true, bottom: listener("note", input) });
    expect(verdicts).toEqual({ remove: "bridge", note: "bridge" });
    expect(text.match(/Emitter\(|Input\("relay-bridge-remove", "data"\)/g)).toEqual([
      "Emitter(",
      ...Array<string>(2).fill('Input("relay-bridge-remove", "data")'),
    ]);
  });

  test("cannot both move when one has more click Inputs", async () => {
    const shell = 'html.Button(id={"type": "star", "name": 1})';
    const { verdicts } = await tryParts({
      shell,
      unsafe: true,
      bottom: listener("note", `${input}, ${input.replace("remove", "star")}`),
    });
    expect(verdicts).toEqual({ remove: "bridge", note: "shared-component" });
  });
});

test("a shared factory is left alone, and the call that concerns the callback is marked", async () => {
  const top = 'def icon(kind, name):\n    return html.Button(id={"type": kind, "name": name})';
  const { text } = await tryParts({ top, button: 'html.Div([icon("star", name), icon("remove", name)])' });
  expect(text).toContain(top);
  expect(flat(text)).toContain(
    '[icon("star", name), relay.Emitter(action="remove", bridge="names", target={"name": name}).wrap(icon("remove", name))]',
  );
});

describe("where code was not followed", () => {
  const parts = {
    top: "import importlib\nimport extra",
    rows: "[BUTTON for name in names] + [importlib.import_module(names[0]).render()]",
    unsafe: true,
  };

  test("a button that the source shows is marked too", async () => {
    const files = {
      "extra.py": `from dash import html\n\ndef render(name=1):\n    return html.Div(html.Button(${ID}))\n`,
    };
    expect((await tryParts({ ...parts, files })).after["extra.py"]).toContain(".attrs()");
  });

  test.each(['make("remove")', 'make({"kind": "remove"})', 'make(KINDS.get(1, "remove"))'])(
    "an id that goes into unknown code keeps the callback where it is: %s",
    async (call) => {
      const files = { "extra.py": `KINDS = {}\ndef render(make):\n    return ${call}\n` };
      expect(await tryParts({ ...parts, files })).toMatchObject({ verdict: "unknown-component", changes: [] });
    },
  );
});

test("a callback on a fixed id moves only if its button is rendered with buttons that move", async () => {
  const guarded = (name: string, output: string) =>
    listener(name, `Input("${name}", "n_clicks")`, output).replace(
      'return "x"',
      'return "x" if clicks0 else no_update',
    );
  const { verdicts } = await tryParts({
    shell: 'html.Button(id="outside")',
    rows: '[BUTTON for name in names] + [html.Button(id="inside")]',
    bottom: guarded("inside", "title") + guarded("outside", "lang"),
  });
  expect(verdicts).toEqual({ remove: "handler", inside: "handler" });
});
