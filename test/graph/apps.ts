import { analyze } from "../../src/analyze/index.ts";
import { memoryHost } from "../../src/text/memory-host.ts";
import { checkProject } from "../../src/check/check.ts";
import { drawGraph, type GraphOptions } from "../../src/report/graph/index.ts";
import { PRELUDE } from "../support/cases.ts";
import type { Files } from "../support/files.ts";

export async function draw(files: Files, options: GraphOptions = {}) {
  const project = await analyze(memoryHost(files));
  return drawGraph(project, { ...options, diagnostics: checkProject(project).diagnostics });
}

export function app(body: string): Files {
  return { "app.py": `${PRELUDE}app = Dash()\n${body}` };
}

/** query -> search -> results -> show -> table -> count -> total, with `size` as a State of `show`. */
export const CHAIN = app(`
app.layout = html.Div([
    dcc.Input(id="query"), dcc.Input(id="size"), dcc.Store(id="results"), html.Div(id="table"),
    html.Span(id="total"), html.Button(id="reset"), html.Div(id="unused"),
])

@callback(Output("results", "data"), Input("query", "value"))
def search(query):
    return [query]

@callback(Output("table", "children"), Input("results", "data"), State("size", "value"))
def show(rows, size):
    return str(rows[:size])

app.clientside_callback("function count(rows) { return rows.length }", Output("total", "children"), Input("table", "children"))

@callback(Output("size", "value"), Input("reset", "n_clicks"))
def reset_size(clicks):
    return 10
`);

export const FAULTY = app(`
import os
app.layout = html.Div([dcc.Input(id="celsius"), dcc.Input(id="kelvin"), html.Div(id="log")])

@callback(Output("kelvin", "value"), Input("celsius", "value"))
def to_kelvin(value):
    return value

@callback(Output("celsius", "value"), Input("kelvin", "value"))
def to_celsius(value):
    return value

@callback(Output("log", "children"), Input("kelvn", "value"), State(f"extra-{os.environ['X']}", "value"))
def log(value, extra):
    return "changed"
`);

export const PAGES: Files = {
  "app.py": `${PRELUDE}import dash
app = Dash(__name__, use_pages=True)
app.layout = html.Div([dcc.Dropdown(id="region"), dcc.Store(id="filter"), dash.page_container])

@callback(Output("filter", "data"), Input("region", "value"))
def keep_filter(region):
    return region
`,
  ...Object.fromEntries(
    ["sales", "costs"].map((name) => [
      `pages/${name}.py`,
      `${PRELUDE}import dash
dash.register_page(__name__)
layout = html.Div([dcc.Graph(id="${name}-chart")])

@callback(Output("${name}-chart", "figure"), Input("filter", "data"))
def draw_${name}(region):
    return {}
`,
    ]),
  ),
};

export const RELAY = app(`
import dash_relay as relay
app.layout = html.Div([dcc.Store(id="cart"), relay.Emitter(action="add").wrap(html.Button("Add"))])

@relay.callback(Output("cart", "data"), relay.Action("add"), State("cart", "data"))
def add_item(event, cart):
    return cart

relay.install(app)
`);

/** Three handlers that all have one store as State and Output, and a callback that shows it. */
export const SHARED_STORE = app(`
import dash_relay as relay
actions = ["add", "drop", "clear"]
buttons = [relay.Emitter(action=action).wrap(html.Button(action.title() + " it")) for action in actions]
app.layout = html.Div([dcc.Store(id="cart"), html.Div(id="total"), *buttons])

for action in actions:
    @relay.callback(Output("cart", "data"), relay.Action(action), State("cart", "data"))
    def change(event, cart):
        return cart

@callback(Output("total", "children"), Input("cart", "data"))
def show_total(cart):
    return str(cart)

relay.install(app)
`);

/** One file of forms: each has a callback that fills its fields, and one that saves them to a store that all read. */
export function formsApp(forms: number, fields: number) {
  return app(`
fields = [[f"form-{form}-field-{field}" for field in range(${fields})] for form in range(${forms})]
app.layout = html.Div([dcc.Store(id="session"), dcc.Store(id="saved")])
for form, ids in enumerate(fields):
    app.layout.children += [html.Button(id=f"open-{form}"), html.Button(id=f"save-{form}"), *[dcc.Input(id=id) for id in ids]]

    @callback([Output(id, "value") for id in ids], Input(f"open-{form}", "n_clicks"), Input("session", "data"))
    def fill(clicks, session):
        return [""] * ${fields}

    @callback(
        Output("saved", "data", allow_duplicate=True), Input(f"save-{form}", "n_clicks"), [State(id, "value") for id in ids],
        prevent_initial_call=True,
    )
    def save(clicks, *values):
        return values
`);
}

export const AWKWARD_IDS = [
  `say "hi" it's`,
  "</script><script>window.ran = 1</script>",
  "<img src=x onerror=window.ran=1><!--",
  "a}b|c]d[e)",
  "two\nlines",
  "图表-данные-😀",
  "&amp; #35; \\N \\",
  "__bold__ *em* `code` $$x$$",
  "style x:#f;",
  "direction TB %% end",
  "fa:fa-user",
  "- item",
];

export const AWKWARD = app(`
ids = ${JSON.stringify(AWKWARD_IDS)}
app.layout = html.Div([html.Div(id="out"), *[dcc.Input(id=id) for id in ids]])

@callback(Output("out", "children"), [Input(id, "value") for id in ids])
def gather(*values):
    return "</script><script>window.ran = 1</script> <!-- \${1}"
`);

/** Files of `perFile` callbacks each, which all read one store. */
export function largeApp(fileCount: number, perFile: number) {
  const names = Array.from({ length: fileCount }, (_, index) => `part${index}`);
  const parts = names.map((name): [string, string] => [
    `${name}.py`,
    `${PRELUDE}layout = [dcc.Input(id=f"${name}-{i}") for i in range(${perFile + 1})]
for i in range(${perFile}):
    @callback(Output(f"${name}-{i + 1}", "value"), Input(f"${name}-{i}", "value"), State("session", "data"))
    def step_${name}(value, session):
        return value
`,
  ]);
  const layouts = names.map((name) => `*${name}.layout`).join(", ");
  return {
    ...Object.fromEntries(parts),
    ...app(`import ${names.join(", ")}\napp.layout = html.Div([dcc.Store(id="session"), ${layouts}])\n`),
  };
}
