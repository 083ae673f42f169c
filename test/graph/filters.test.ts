import { describe, expect, test } from "vitest";
import type { GraphOptions } from "../../src/report/graph/index.ts";
import type { Files } from "../support/files.ts";
import { app, CHAIN, draw, PAGES, RELAY } from "./apps.ts";

interface AppJson {
  entry: string;
  callbacks: { name: string; kind: string }[];
  components: { id: unknown }[];
  handlers: { name: string }[];
  emitters: { action: string }[];
  collapsed?: unknown;
}

async function appsOf(files: Files, options: GraphOptions) {
  return (JSON.parse((await draw(files, { ...options, format: "json" })).text) as { apps: AppJson[] }).apps;
}

async function kept(files: Files, options: GraphOptions) {
  const apps = await appsOf(files, options);
  return apps.flatMap(({ callbacks }) => callbacks.map(({ name, kind }) => (kind === "server" ? name : kind)));
}

describe("--focus", () => {
  test.each<[GraphOptions, string[]]>([
    [{ focus: ["results"] }, ["search", "show", "clientside"]],
    [{ focus: ["results.data"], depth: 1 }, ["search", "show"]],
    [{ focus: ["results"], downstream: true }, ["show", "clientside"]],
    [{ focus: ["show"], upstream: true }, ["search", "show"]],
    [{ focus: ["show"], depth: 0 }, ["show"]],
    [{ focus: ["app.py:9"], depth: 0 }, ["search"]],
    [{ focus: ["app.py:11"], depth: 0 }, ["search"]],
    [{ focus: ['"results".data'], depth: 1 }, ["search", "show"]],
    [{ focus: ["size"], downstream: true }, ["show"]],
    [{ focus: ["reset", "total"], depth: 1 }, ["clientside", "reset_size"]],
  ])("%j keeps %j", async (options, names) => {
    expect(await kept(CHAIN, options)).toEqual(names);
  });

  test.each([
    '{"type": "row", "index": ALL}',
    "{'type': 'row', 'index': 3}",
    "{type: row}",
    "row",
    "{type: row}.value",
  ])("finds a dict id written as %s", async (name) => {
    const files = app(`
@callback(Output("a", "children"), Input({"type": "row", "index": ALL}, "value"))
def rows(values): return 1
@callback(Output("b", "children"), Input({"type": "cell", "index": ALL}, "value"))
def cells(values): return 1
`);
    expect(await kept(files, { focus: [name] })).toEqual(["rows"]);
  });

  test("finds an action", async () => {
    expect(await appsOf(RELAY, { focus: ["add"] })).toMatchObject([
      { callbacks: [], handlers: [{ name: "add_item" }], emitters: [{ action: "add" }] },
    ]);
  });

  test.each(["mermaid", "dot", "svg", "html", "json"] as const)("cuts %s too", async (format) => {
    const { text } = await draw(CHAIN, { format, focus: ["reset"], depth: 1 });
    expect(text).toContain("reset_size");
    expect(text).not.toContain("app.py:9");
  });
});

test.each(["/sales", "sales", "pages.sales", "pages/sales.py"])(
  "--page %s keeps that page and what it uses",
  async (name) => {
    const [sales] = await appsOf(PAGES, { page: [name] });
    expect(sales?.callbacks.map((callback) => callback.name)).toEqual(["draw_sales"]);
    expect(sales?.components.map(({ id }) => id).sort()).toEqual(["filter", "sales-chart"]);
  },
);

test("--collapse adds its nodes and edges to JSON", async () => {
  const [collapsed] = await appsOf(CHAIN, { focus: ["results"], depth: 1, collapse: "callbacks" });
  expect(collapsed?.collapsed).toEqual({
    nodes: [
      { name: "search", kind: "server", place: "app.py:9" },
      { name: "show", kind: "server", place: "app.py:13" },
    ],
    edges: [{ from: 0, to: 1, via: ["results.data"] }],
  });
});

describe("several apps", () => {
  const files = {
    "faq/app.py": app('@app.callback(Output("a", "title"), Input("b", "title"))\ndef tiny(b): return b\n')["app.py"]!,
    "shop/app.py": CHAIN["app.py"]!,
  };

  test("the largest is drawn, and the others are named", async () => {
    const { text, notes } = await draw(files);
    expect(text).toContain("reset_size");
    expect(text).not.toContain("tiny");
    expect(notes).toEqual([
      "Drew 1 of 2 apps: shop/app.py:app.",
      expect.stringMatching(/--app NAME.*faq\/app\.py:app/),
    ]);
  });

  test.each(["faq/app.py", "./faq/app.py:app", "faq", "faq\\app.py"])("--app %s picks one", async (name) => {
    expect(await kept(files, { app: name })).toEqual(["tiny"]);
  });

  test("a finding in shared code is marked only in the app that has it", async () => {
    const main = (ids: string) =>
      app(`import wiring\napp.layout = [html.Div(id=id) for id in "${ids}"]\nwiring.add(app)\n`)["app.py"]!;
    const shared = {
      "whole.py": main("ab"),
      "broken.py": main("a"),
      "wiring.py": `from dash import Input, Output\ndef add(app):\n    app.callback(Output("a", "title"), Input("b", "title"))(lambda b: b)\n`,
    };
    expect((await draw(shared, { app: "broken.py" })).text).toContain("unknown-id");
    expect((await draw(shared, { app: "whole.py" })).text).not.toContain("unknown-id");
  });

  test("a focus picks the app that has it", async () => {
    expect((await draw(files, { focus: ["tiny"] })).notes).toEqual(["Drew 1 of 2 apps: faq/app.py:app."]);
  });
});

test.each<[GraphOptions, string]>([
  [{ app: "main.py" }, "The apps are app.py:app."],
  [{ page: ["/sale"] }, "Did you mean `/sales`?"],
  [{ page: ["/about-us"] }, "The pages are /costs, /sales."],
  [{ focus: ["regoin"] }, "Did you mean `region`?"],
  [{ focus: ["region"], page: ["/sales"] }, "on that page"],
  [{ upstream: true }, "--upstream needs --focus"],
  [{ focus: ["region"], depth: -1 }, "whole number"],
  [{ format: "png" as "svg" }, "must be one of mermaid"],
])("%j is refused: %s", async (options, message) => {
  await expect(draw(PAGES, options)).rejects.toThrow(message);
});

test("no app and no callback are both said", async () => {
  expect(await draw({ "tool.py": "print(1)\n" })).toEqual({ text: "", notes: ["No Dash app or callback was found."] });
  expect((await draw(app("app.layout = html.Div()\n"), { format: "svg" })).notes).toEqual([
    "There are no callbacks to draw.",
  ]);
});
