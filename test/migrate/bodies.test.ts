import { describe, expect, test } from "vitest";
import { type Parts, tryParts } from "./template.ts";

const PLAIN = 'def remove(event, names):\n    return [name for name in names if name != event["target"]["name"]]';
const SECOND_INPUT = {
  shell: 'dcc.Input(id="text")',
  inputs: 'Input({"type": "remove", "name": ALL}, "n_clicks"), Input("text", "value")',
  header: "def remove(clicks, text, names):",
  outputs: 'Output("out", "children")',
};

describe("a guard goes", () => {
  test.each<[string, Parts]>([
    ["any", {}],
    ["all None", { guard: "if all(n is None for n in clicks):\n    return no_update" }],
    ["sum", { guard: "if sum(n or 0 for n in clicks) == 0:\n    return dash.no_update" }],
    ["the value", { guard: 'if not ctx.triggered or ctx.triggered[0]["value"] is None:\n    raise PreventUpdate' }],
    ["a variable", { guard: 'first = ctx.triggered[0]\ncount = first.get("value")\nif not count: return no_update' }],
    ["an echo of the State", { guard: "if not any(clicks):\n    return names" }],
    [
      "two in a row",
      { guard: "if not clicks:\n    raise PreventUpdate\n\nif not any(clicks):\n    raise PreventUpdate\n" },
    ],
    [
      "a helper that answers",
      { top: "def real(counts):\n    return any(counts)", guard: "if not real(clicks):\n    return no_update" },
    ],
    [
      "a helper that raises",
      {
        top: 'def need_click():\n    if not ctx.triggered[0]["value"]:\n        raise PreventUpdate',
        guard: "need_click()",
      },
    ],
    [
      "around the work",
      {
        guard: "",
        work: 'if any(clicks):\n    return [name for name in names if name != ctx.triggered_id["name"]]\nreturn no_update',
      },
    ],
    [
      "with an else",
      {
        guard: "",
        work: 'if not any(clicks):\n    return no_update\nelse:\n    return [name for name in names if name != ctx.triggered_id["name"]]',
      },
    ],
  ])("%s", async (_, parts) => {
    const { remove, text } = await tryParts(parts);
    expect(remove).toBe(PLAIN);
    expect(text).not.toMatch(/\b(ALL|ctx|need_click)\b/);
  });

  test("but not the part of its test that is about something else", async () => {
    const { remove } = await tryParts({
      guard: "if not any(clicks) or len(names) < 2:  # keep one\n    raise PreventUpdate",
    });
    expect(remove).toContain("    if len(names) < 2:  # keep one\n        raise PreventUpdate\n");
  });

  test("from a chain, whose next test takes its place", async () => {
    const { remove } = await tryParts({
      guard: "if not any(clicks):\n    return no_update\nelif not names:\n    return []",
    });
    expect(remove).toContain("names):\n    if not names:\n        return []\n");
  });

  test("but its helper stays for other users, and so do imports that were unused before", async () => {
    const top = 'def real():\n    return ctx.triggered[0]["value"]';
    const { text } = await tryParts({ top, guard: "if not real():\n    return no_update", bottom: "CHECK = real" });
    expect(text).toContain(PLAIN);
    expect(text).toContain(top);
    expect(text).toContain("import json\n");
  });

  test("with an import in a block that only the old way needed", async () => {
    const work =
      'if names:\n    import ast\n\n    return [ast.literal_eval(ctx.triggered[0]["prop_id"].split(".")[0])["name"]]';
    expect((await tryParts({ work })).remove).toContain('    if names:\n        return [event["target"]["name"]]');
  });

  test("but a test for a name stays, though it can never pass", async () => {
    const { remove } = await tryParts({
      work: 'clicked = ctx.triggered_id\nif clicked == "clear":\n    return []\nreturn names[1:]',
    });
    expect(remove).toContain('clicked = event["target"]\n    if clicked == "clear":\n        return []');
  });

  test("and leaves a multi-line string as it is", async () => {
    const { remove } = await tryParts({
      guard: "",
      work: 'if any(clicks):\n    return ["""a\n    b"""]\nreturn no_update',
    });
    expect(remove).toBe('def remove(event, names):\n    return ["""a\n        b"""]');
  });
});

describe("the trigger", () => {
  const work = (name: string) => `return [name for name in names if name != ${name}]`;
  test.each<[string, Parts]>([
    ["as an attribute", { work: work("ctx.triggered_id.name") }],
    ["through json.loads", { work: work('json.loads(ctx.triggered[0]["prop_id"].split(".")[0])["name"]') }],
    [
      "through eval",
      {
        guard:
          'if not any(clicks):\n    return no_update\ntext = dash.callback_context.triggered[0]["prop_id"].rsplit(".", 1)[0]',
        work: work('eval(text)["name"]'),
      },
    ],
    [
      "through a helper",
      { top: 'def clicked_name():\n    return ctx.triggered_id["name"]', work: work("clicked_name()") },
    ],
  ])("is read from the event: %s", async (_, parts) => {
    expect((await tryParts(parts)).remove).toBe(PLAIN);
  });

  test('always travels in a dict, so that `42` and `"42"` stay apart', async () => {
    expect((await tryParts()).text).toContain('target={"name": name}');
  });

  test("does not travel when the body ignores it", async () => {
    expect((await tryParts({ work: "return names[1:]" })).text).not.toContain("target");
  });

  test("in a test on `prop_id` becomes a test on the bridge, where other Inputs stay", async () => {
    const { remove } = await tryParts({
      ...SECOND_INPUT,
      unsafe: true,
      guard: "",
      work: 'if "n_clicks" in ctx.triggered[0]["prop_id"]:\n    return "click"\nreturn text',
    });
    expect(remove).toContain('if ctx.triggered_id == "relay-bridge-remove":');
  });

  test("in a test on `prop_id` stays, where that will give the same answers", async () => {
    const work =
      'source = ctx.triggered[0]["prop_id"].split(".")[0]\nif source == "text":\n    return text\nreturn "click"';
    const { remove } = await tryParts({ ...SECOND_INPUT, unsafe: true, guard: "", work });
    expect(remove).toBe(`def remove(event, text, names):\n${work.replace(/^/gm, "    ")}`);
  });

  test.each<[string, Parts]>([
    ["cut out of the `prop_id` by hand", { work: work('ctx.triggered[0]["prop_id"].split(\'"\')[3]') }],
    ["shown as a `prop_id`", { work: 'return [ctx.triggered[0]["prop_id"]]' }],
    ["kept in a list", { work: 'seen = []\nseen.append(ctx.triggered[0]["prop_id"])\nreturn seen' }],
    ["in `triggered_prop_ids`", { work: "return list(ctx.triggered_prop_ids.values())" }],
    ["in `inputs_list`", { work: 'return [each["id"]["name"] for each in ctx.inputs_list[0]]' }],
    [
      "read as an attribute out of a list",
      { work: "seen = []\nseen.append(ctx.triggered_id)\nreturn [each.name for each in seen]" },
    ],
    ["read as an attribute by a template", { work: 'return ["{0.name}".format(ctx.triggered_id)]' }],
    [
      "read as an attribute by a method",
      {
        top: "class Log:\n    def note(self, id):\n        return id.name\nlog = Log()",
        work: "return [log.note(ctx.triggered_id)]",
      },
    ],
    ["asked for its class", { work: "return names if type(ctx.triggered_id) is dict else []" }],
    ["shown with its source", { work: 'return [f"{ctx.triggered_id=}"]' }],
    [
      "tested for an ending that reaches into the data",
      { work: `return [] if ctx.triggered[0]["prop_id"].endswith('"all","type":"remove"}.n_clicks') else names` },
    ],
    ["in `inputs`", { work: "return list(ctx.inputs)" }],
    [
      "read by a helper that does other work",
      {
        top: "def drop(names):\n    names.remove(ctx.triggered_id.name)\n    return names",
        work: "return drop(names)",
      },
    ],
    [
      "read as an attribute by a helper",
      {
        top: "def drop(names, clicked):\n    names.remove(clicked.name)\n    return names",
        work: "return drop(names, ctx.triggered_id)",
      },
    ],
    ["in a `ctx` that other code gets", { top: "import audit", work: "audit.note(ctx)\nreturn names[1:]" }],
    [
      "read as an attribute whose absence is caught",
      { work: "try:\n    return [ctx.triggered_id.other]\nexcept AttributeError:\n    return []" },
    ],
    [
      "tested for text that the data may hold",
      { work: 'return names if "zed" in ctx.triggered[0]["prop_id"] else []' },
    ],
  ])("keeps the callback where it is: %s", async (_, parts) => {
    expect(await tryParts(parts)).toMatchObject({ verdict: "trigger-use", changes: [] });
  });
});

describe("a branch is rewritten too, when its test is on", () => {
  test.each<[string, string, string, Parts?]>([
    ["a call that only sounds like a log", "", "catalog.info(names)", { top: "import catalog" }],
    [
      "a module's variable that other code sets",
      "",
      "state.user",
      {
        top: "import state",
        bottom: "def enter(user):\n    state.user = user",
        files: { "state.py": "user = None\n" },
      },
    ],
    [
      "a class's variable that other code sets",
      "",
      "Mode.edits",
      { top: "class Mode:\n    edits = False", bottom: "def unlock():\n    Mode.edits = True" },
    ],
    ["a name that a comprehension sets", "last = None\n[last := name for name in names]", "last"],
    ["a name that `:=` may set", "short = True\nnames and (short := False)", "short"],
    [
      "a name that a `with` block leaves half set",
      "failed = False\nwith suppress(IndexError):\n    failed = True\n    names[9]\n    failed = False",
      "failed",
      { top: "from contextlib import suppress" },
    ],
    [
      "a name that `finally` sees after a handler is left midway",
      [
        "failed = seen = False",
        "with suppress(IndexError):",
        "    try:",
        "        names[9]",
        "    except IndexError:",
        "        failed = True",
        "        names[8]",
        "        failed = False",
        "    finally:",
        "        seen = failed",
      ].join("\n"),
      "seen",
      { top: "from contextlib import suppress" },
    ],
    ["an optional import", "try:\n    import yaml\nexcept ImportError:\n    yaml = None", "yaml"],
    ["a list that is changed through a dict", 'seen = []\nbox = {"seen": seen}\nbox["seen"].append(1)', "seen"],
    ["a list that is changed through its method", "seen = []\nadd = seen.append\nadd(1)", "seen"],
    ["a dict whose value is changed after `get`", 'box = {"seen": []}\nbox.get("seen").append(1)', 'box["seen"]'],
    ["a dict whose value is changed by another name", 'box = {"a": []}\nseen = box["a"]\nseen.append(1)', 'box["a"]'],
  ])("%s", async (_, before, condition, parts = {}) => {
    const work = `${before}\nif ${condition}:\n    return [ctx.triggered_id["name"]]\nreturn []`;
    expect((await tryParts({ ...parts, work })).remove).toContain('return [event["target"]["name"]]');
  });
});

test.each(["print", "logger.info", "app.logger.debug", "app_log.warning", "LOG.error"])(
  "`%s` before the guard is no effect of a phantom fire",
  async (callee) => {
    const guard = `${callee}("fired")\nif not any(clicks):\n    raise PreventUpdate`;
    expect((await tryParts({ guard })).verdict).toBe("handler");
  },
);

describe("click counts", () => {
  test("become a State where the body looks for a position among them", async () => {
    const { verdict, text, remove } = await tryParts({
      work: "del names[[bool(n) for n in clicks].index(True)]\nreturn names",
    });
    expect(verdict).toBe("bridge");
    expect(text).toContain(
      '    Input("relay-bridge-remove", "data"),\n    State({"type": "remove", "name": ALL}, "n_clicks"),\n',
    );
    expect(remove).toContain("def remove(event, clicks, names):");
  });

  test("become a State where another Input's call looks at them", async () => {
    const { remove } = await tryParts({ ...SECOND_INPUT, work: "return text" });
    expect(remove).toBe(
      "def remove(event, clicks, text, names):\n    if not any(clicks):\n        raise PreventUpdate\n    return text",
    );
  });

  test("cannot be read from `ctx.triggered`", async () => {
    expect((await tryParts({ work: 'return names[ctx.triggered[0]["value"]:]' })).verdict).toBe("click-count");
    expect((await tryParts({ work: 'return names if ctx.triggered[0]["value"] == 1 else []' })).verdict).toBe(
      "click-count",
    );
  });
});

describe("a callback that acts on phantom fires stays", () => {
  const appending = {
    shell: 'html.Button(id="add")',
    bottom: `@app.callback(Output("list", "children", allow_duplicate=True), Input("add", "n_clicks"), prevent_initial_call=True)
def add(n):
    rows = Patch()
    rows.append(html.Button(id={"type": "remove", "name": n}))
    return rows`,
  };
  test.each<[string, Parts]>([
    ["without a guard", { guard: "" }],
    ["with a guard on the trigger alone", { guard: "if not ctx.triggered_id:\n    raise PreventUpdate" }],
    [
      "with a guard on None, where counts start at 0",
      {
        button: 'html.Button(id={"type": "remove", "name": name}, n_clicks=0)',
        guard: 'if ctx.triggered[0]["value"] is None:\n    raise PreventUpdate',
      },
    ],
    ["with a guard that clears its Output", { guard: "if not any(clicks):\n    return []" }],
    [
      "with work before the guard",
      { top: "import audit", guard: "audit.note()\nif not any(clicks):\n    raise PreventUpdate" },
    ],
    [
      "with work that only sounds like a log",
      { top: "import dialog", guard: 'dialog.warning("Sure?")\nif not any(clicks):\n    raise PreventUpdate' },
    ],
    [
      "with a guard that a caught exception gets past",
      {
        guard: [
          "failed = False",
          "try:",
          "    if not any(clicks):",
          "        failed = True",
          "        1 / len(names)",
          "        failed = False",
          "except ZeroDivisionError:",
          "    pass",
          "if not any(clicks) and not failed:",
          "    raise PreventUpdate",
        ].join("\n"),
      },
    ],
    ["where old buttons keep their counts", appending],
    [
      "where the buttons hide another Input that is rendered with them",
      {
        ...SECOND_INPUT,
        shell: "",
        rows: '[BUTTON for name in names] + [dcc.Input(id="text")]',
        guard: 'if ctx.triggered_id != "text" and not any(clicks):\n    raise PreventUpdate',
        work: "return text",
      },
    ],
    [
      "where other buttons outlast the render",
      {
        shell: 'html.Button(id={"type": "remove", "name": "all"}), html.Button(id="add")',
        bottom:
          '@app.callback(Output("names", "data", allow_duplicate=True), Input("add", "n_clicks"), prevent_initial_call=True)\ndef add(n):\n    return [str(n)]',
      },
    ],
    [
      "where its echo starts another callback",
      {
        guard: "if not any(clicks):\n    return names",
        bottom:
          '@app.callback(Output("out", "children"), Input("names", "data"))\ndef count(names):\n    return len(names)',
      },
    ],
    [
      "where `on_error` shows what it raises",
      {
        top: "import audit",
        app: "Dash(__name__, on_error=audit.show)",
        guard: 'if ctx.triggered_id["name"] and not any(clicks):\n    raise PreventUpdate',
      },
    ],
  ])("%s", async (_, parts) => {
    expect(await tryParts(parts)).toMatchObject({ verdict: "phantom-fire", changes: [] });
  });

  test("unless it is moved with `unsafe`, which says that they will end", async () => {
    const { remove, outcomes } = await tryParts({ guard: "", unsafe: true });
    expect(remove).toBe(PLAIN);
    expect(outcomes[0]!.message).toContain("phantom fires today, and those will end");
  });
});

test("a callback needs no guard when its Outputs are rendered with its buttons", async () => {
  const rows = '[BUTTON for name in names] + [html.P(id="note")]';
  const parts = { rows, outputs: 'Output("note", "children")', guard: "", work: 'return "Clicked"' };
  expect((await tryParts(parts)).verdict).toMatch(/handler|bridge/);
});

describe("an initial call", () => {
  const parts = { outputs: 'Output("out", "children")', keywords: "", work: 'return ctx.triggered_id["name"]' };

  test("that does nothing is dropped", async () => {
    expect((await tryParts(parts)).verdict).toBe("handler");
  });

  test("that does work is kept, and never sees an old event", async () => {
    const { verdict, remove } = await tryParts({
      ...parts,
      unsafe: true,
      guard: 'clicked = ctx.triggered_id\nif clicked is None:\n    return "Pick one"',
      work: "return clicked.name",
    });
    expect(verdict).toBe("bridge");
    expect(remove).toContain("clicked = ctx.triggered_id\n    if clicked is None:");
    expect(remove).toContain('return "Pick one"');
  });

  test("that holds back other initial calls is kept", async () => {
    const { verdict, text } = await tryParts({ keywords: "" });
    expect(verdict).toBe("bridge");
    expect(text).not.toContain("prevent_initial_call");
  });
});
