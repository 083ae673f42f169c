import { expect, test } from "vitest";
import type { TraceJson } from "../../src/report/trace/json.ts";
import { PRELUDE } from "../support/cases.ts";
import { cli, project } from "./support.ts";

const LIST = `${PRELUDE}app = Dash()
app.layout = html.Div([html.Button(id="add"), dcc.Store(id="names", data=[]), html.Div(id="list"), html.P(id="out")])
@callback(Output("names", "data"), Input("add", "n_clicks"), State("names", "data"), prevent_initial_call=True)
def add(_, names): return [*names, "new"]
@callback(Output("list", "children"), Input("names", "data"))
def draw(names): return [html.Button(id={"type": "row", "n": n}) for n in names]
@callback(Output("out", "children"), Input({"type": "row", "n": ALL}, "n_clicks"), prevent_initial_call=True)
def pick(_): return "x"
app.clientside_callback("n => n.length", Output("out", "title"), Input("names", "data"))
`;

async function traced(files: Record<string, string>, ...args: string[]) {
  return JSON.parse((await cli(project(files), "trace", "--format", "json", ...args)).stdout) as TraceJson;
}

const names = ({ fires }: TraceJson) =>
  fires.map(({ name, round, certain, cause }) => `${round} ${name}${certain ? "" : "?"} ${cause}`);

test("the text has the places, and the cascade as a tree", async () => {
  expect((await cli(project({ "app.py": LIST }), "trace", "add.n_clicks")).stdout).toBe(`Defined     Button  app.py:3
Input of    add  app.py:4

A change of add.n_clicks fires:
└─ add  app.py:4  round 1, server, certain; on add.n_clicks
   ├─ draw  app.py:6  round 2, server, certain; on names.data
   │  └─ pick  app.py:8  round 3, server, guarded; phantom fire: {"type": "row", "n": ALL} is rendered
   └─ clientside  app.py:10  round 2, clientside, certain; on names.data

2 to 3 requests.
`);
});

test("JSON names the writers, the readers and the requests", async () => {
  const trace = await traced({ "app.py": LIST }, "names.data");
  const add = { name: "add", kind: "server", file: "app.py", line: 4 };
  expect(trace).toMatchObject({
    version: 1,
    target: { id: "names", property: "data" },
    defined: [{ type: "Store", file: "app.py", line: 3 }],
    writers: [add],
    inputs: [{ name: "draw" }, { kind: "clientside" }],
    states: [add],
    requests: { least: 1, most: 2 },
  });
  expect(names(trace)).toEqual(["1 draw input", "1 clientside input", "2 pick? render"]);
});

test.each(["{type: row}", '{"type": "row", "n": 3}.n_clicks'])("a dict id may be given as %s", async (id) => {
  expect(names(await traced({ "app.py": LIST }, id))).toEqual(["1 pick input"]);
});

test("the most is open where a MATCH callback runs for each row", async () => {
  const each = `@callback(Output({"type": "row", "n": MATCH}, "title"), Input({"type": "row", "n": MATCH}, "n_clicks"))\ndef tip(_): return 1`;
  const files = { "app.py": LIST + each };
  expect((await traced(files, "add")).requests).toEqual({ least: 2, most: null });
  expect((await traced(files, "{type: row}")).requests).toEqual({ least: 2, most: 2 });
});

test("answers that Dash does not wait for may each bring a call", async () => {
  const writer = (name: string, inputs: string) =>
    `@callback(Output("names", "data", allow_duplicate=True), ${inputs}, prevent_initial_call=True)\ndef ${name}(*_): return []\n`;
  const files = { "app.py": LIST + writer("again", 'Input("add", "n_clicks")') };
  expect((await traced(files, "add")).requests).toEqual({ least: 3, most: 6 });
});

test("a page load has the router, and the calls of that page alone", async () => {
  const page = (name: string, more = "") => `${PRELUDE}import dash
dash.register_page(__name__${more})
layout = html.P(id="${name}")
@callback(Output("${name}", "children"), Input("user", "data"))
def ${name}(_): return 1`;
  const files = {
    "app.py": `${PRELUDE}import dash
app = Dash(__name__, use_pages=True)
app.layout = [dcc.Store(id="user", storage_type="session"), dash.page_container]`,
    "pages/one.py": page("one"),
    "pages/two.py": page("two", ', path_template="/item/<n>"'),
  };
  const trace = await traced(files, "--page", "/item/7", ".");
  const called = trace.fires.filter(({ kind }) => kind === "server").map(({ name }) => name);
  expect(new Set(called)).toEqual(new Set(["pages router", "two"]));
  expect((await cli(project(files), "trace", "--page", "/on")).stderr).toContain("Did you mean `/one`?");
});

test("a name that is missing, or in several apps, is bad usage", async () => {
  const folder = project({ "app.py": LIST, "other.py": LIST });
  expect(await cli(folder, "trace")).toMatchObject({ code: 2, stderr: expect.stringContaining("--page") as string });
  expect((await cli(folder, "trace", "name.data")).stderr).toContain("Did you mean `names`?");
  expect((await cli(folder, "trace", "add")).stderr).toContain("Choose one with --app");
  expect((await cli(folder, "trace", "add", "--app", "other.py")).stdout).toContain("other.py:4");
});

test("every graph format links a render to what it fires, and --focus follows that", async () => {
  const folder = project({ "app.py": LIST });
  for (const format of ["mermaid", "dot", "svg"]) {
    const { stdout } = await cli(folder, "graph", "--format", format, "--focus", "add.n_clicks", "--downstream");
    expect(stdout).toContain("renders, and so fires");
    expect(stdout).toContain("pick");
  }
  expect(JSON.parse((await cli(folder, "graph", "--format", "json")).stdout)).toMatchObject({
    apps: [
      {
        renders: [
          { writer: { name: "draw" }, output: { id: "list", property: "children" }, fires: [{ name: "pick" }] },
        ],
      },
    ],
  });
});
