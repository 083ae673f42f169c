import { describe, expect, test } from "vitest";
import { analyze } from "../../src/analyze/index.ts";
import { buildGraph } from "../../src/queries/graph/build.ts";
import { collapseGraph } from "../../src/queries/graph/collapse.ts";
import { markFindings } from "../../src/queries/graph/findings.ts";
import type { CallbackGraph } from "../../src/queries/graph/graph.ts";
import { framesOf } from "../../src/queries/graph/groups.ts";
import { stronglyConnected } from "../../src/queries/graph/order.ts";
import { memoryHost } from "../../src/text/memory-host.ts";
import { checkProject } from "../../src/check/check.ts";
import type { Files } from "../support/files.ts";
import { app, CHAIN, FAULTY, PAGES, RELAY } from "./apps.ts";

async function graphOf(files: Files, showLibrary = false) {
  const project = await analyze(memoryHost(files));
  return markFindings(buildGraph(project.apps[0]!, showLibrary), checkProject(project).diagnostics, 0).graph;
}

function wires({ nodes, edges }: CallbackGraph) {
  const end = (key: string, port?: string) => nodes.find((node) => node.key === key)!.label + (port ? `.${port}` : "");
  return edges.map(({ role, from, fromPort, to, toPort }) => `${end(from, fromPort)} -${role}-> ${end(to, toPort)}`);
}

const named = ({ nodes }: CallbackGraph, name: string) => nodes.find(({ label }) => label === name)!;
const inCycle = ({ nodes }: CallbackGraph) =>
  nodes.filter(({ traits }) => traits.includes("cycle")).map(({ label }) => label);

describe("nodes and edges", () => {
  test("tell Inputs, States and Outputs apart, and leave out what no callback uses", async () => {
    const graph = await graphOf(CHAIN);
    expect(wires(graph).filter((wire) => wire.includes("show"))).toEqual([
      "results.data -input-> show",
      "size.value -state-> show",
      "show -output-> table.children",
    ]);
    expect(named(graph, "results").kind).toBe("store");
    expect(named(graph, "query")).toMatchObject({ kind: "component", detail: "Input", place: "app.py:5" });
    expect(graph.nodes.find(({ kind }) => kind === "clientside")?.place).toBe("app.py:17");
    expect(named(graph, "unused")).toBeUndefined();
  });

  test("lead from an emitter through its action to the handler", async () => {
    const graph = await graphOf(RELAY);
    expect(graph.nodes.map(({ kind }) => kind).sort()).toEqual(["action", "emitter", "handler", "store"]);
    expect(wires(graph)).toEqual(
      expect.arrayContaining(["add -event-> add_item", "add_item -output-> cart.data", 'Button "Add" -event-> add']),
    );
  });

  test.each([
    ['html.Button([html.I(), html.Span("Save")])', 'Button "Save"'],
    ['html.Button(html.I(), title="Close")', 'Button "Close"'],
    ["html.Button()", "Button"],
  ])("name the emitter %s by its text", async (button, label) => {
    const graph = await graphOf(
      app(`import dash_relay as relay\napp.layout = relay.Emitter(action="go").wrap(${button})\n`),
    );
    expect(graph.nodes.find(({ kind }) => kind === "emitter")?.label).toBe(label);
  });

  test("join a written id to the pattern that reads it", async () => {
    const graph = await graphOf(
      app(`
app.layout = html.Div([html.Button(id="go"), dcc.Input(id={"type": "row", "index": 1}), html.Div(id="sum")])
@callback(Output({"type": "row", "index": 1}, "value"), Input("go", "n_clicks"))
def fill(clicks): return 1
@callback(Output("sum", "children"), Input({"type": "row", "index": ALL}, "value"))
def add_up(values): return 1
`),
    );
    expect(named(graph, '{"type": "row", "index": ALL}').traits).toEqual(["pattern"]);
    expect(wires(collapseGraph(graph, "callbacks"))).toEqual(["fill -trigger-> add_up"]);
  });

  test("hide what a library adds, unless asked", async () => {
    expect(named(await graphOf(PAGES), "_pages_location")).toBeUndefined();
    expect(named(await graphOf(PAGES, true), "_pages_location").traits).toContain("library");
  });
});

describe("marks", () => {
  test("go on cycles, findings and unresolved ids", async () => {
    const graph = await graphOf(FAULTY);
    expect(inCycle(graph)).toEqual(["to_kelvin", "to_celsius"]);
    expect(named(graph, "to_kelvin").findings.map(({ rule }) => rule)).toEqual(["circular-dependency"]);
    expect(named(graph, "kelvin").findings.map(({ rule }) => rule)).not.toContain("unknown-id");
    expect(named(graph, "kelvn")).toMatchObject({ detail: "not found", findings: [{ rule: "unknown-id" }] });
    expect(graph.nodes.find(({ label }) => label.startsWith("extra-"))?.traits).toEqual(["unresolved"]);
  });

  test("see no cycle in one callback, through a State, or between two properties", async () => {
    const graph = await graphOf(
      app(`
app.layout = html.Div([dcc.Dropdown(id=name) for name in "abc"])
@callback(Output("a", "value"), Input("a", "value"), State("b", "value"))
def own(a, b): return a
@callback(Output("b", "value"), Input("a", "value"))
def onward(a): return a
@callback(Output("a", "options"), Input("b", "value"))
def back(b): return []
`),
    );
    expect(inCycle(graph)).toEqual([]);
  });

  test("a ring of any length is found without overflowing the stack", () => {
    const size = 30_000;
    const ring = Array.from({ length: size }, (_, index) => index);
    const parts = stronglyConnected(
      ring,
      (at) => [(at + 1) % size],
      (at) => [(at + size - 1) % size],
    );
    expect(parts.map((part) => part.length)).toEqual([size]);
  });
});

describe("groups", () => {
  test("put components on their page", async () => {
    const frames = framesOf(await graphOf(PAGES), "page");
    expect(
      Object.fromEntries(frames.map(({ label, nodes }) => [label, nodes.map((node) => node.label).sort()])),
    ).toEqual({
      "app shell": ["keep_filter", "region"],
      "page /costs": ["costs-chart", "draw_costs"],
      "page /sales": ["draw_sales", "sales-chart"],
    });
  });

  test("do not count a callback to the shell when its Output is on no screen", async () => {
    const stray = '@callback(Output("gone", "children"), Input("filter", "data"))\ndef stray(region): return 1\n';
    const graph = await graphOf({ ...PAGES, "app.py": PAGES["app.py"] + stray });
    expect(named(graph, "stray").pages).toEqual(["(unknown)"]);
  });

  test("collapse to files and pages", async () => {
    const graph = await graphOf(PAGES);
    expect(wires(collapseGraph(graph, "files")).sort()).toEqual([
      "app.py -trigger-> pages/costs.py",
      "app.py -trigger-> pages/sales.py",
    ]);
    expect(wires(collapseGraph(graph, "pages"))).toContain("app shell -trigger-> page /sales");
  });
});
