import type { Files } from "../test/support/files.ts";

const IMPORTS = "from dash import ALL, MATCH, Dash, Input, Output, State, callback, dcc, html\n";
const MAIN = '\nif __name__ == "__main__":\n    app.run()\n';

interface Feature {
  readonly components: string;
  readonly callback: string;
}

/** All of these make one chain: each waits for the store of the one before. */
function link(n: number): Feature {
  return {
    components: `dcc.Store(id="step-${n}")`,
    callback: `@callback(Output("step-${n}", "data"), Input("${n < 3 ? "start" : `step-${n - 3}`}", "data"))
def advance_${n}(total):
    return (total or 0) + ${n}
`,
  };
}

function form(n: number): Feature {
  return {
    components: `html.Div([dcc.Input(id="name-${n}"), html.Button("Save", id="save-${n}"), html.P(id="note-${n}")])`,
    callback: `@callback(
    Output("note-${n}", "children"),
    Output("save-${n}", "disabled"),
    Input("save-${n}", "n_clicks"),
    State("name-${n}", "value"),
    prevent_initial_call=True,
)
def save_${n}(clicks, name):
    if not name:
        return html.Em("Enter a name"), False
    return f"Saved {name.strip()}", clicks > 3
`,
  };
}

function rows(n: number): Feature {
  const id = (type: string, index: string): string => `{"type": "${type}-${n}", "index": ${index}}`;
  const [output, input] = n % 2 === 0 ? [`"sum-${n}"`, id("cell", "ALL")] : [id("echo", "MATCH"), id("cell", "MATCH")];
  return {
    components: `html.Ul([html.Li([dcc.Input(id=${id("cell", "i")}), html.B(id=${id("echo", "i")})]) for i in range(2)], id="list-${n}"),
    html.P(id="sum-${n}")`,
    callback: `@callback(Output(${output}, "children"), Input(${input}, "value"))
def show_${n}(value):
    return str(value)
`,
  };
}

function wiring(callbacks: number, header: string): string {
  const features = Array.from({ length: callbacks }, (_, n) =>
    n % 3 === 0 ? link(n) : n % 3 === 1 ? form(n) : rows(n),
  );
  const layout = [header, 'dcc.Store(id="start", data=0)', ...features.map(({ components }) => components)];
  return `
app = Dash(__name__)
app.layout = html.Div([
${layout.map((line) => `    ${line},\n`).join("")}])
${features.map(({ callback }) => `\n\n${callback}`).join("")}${MAIN}`;
}

/** A sound app in one file. A third of its callbacks have wildcards, and another third form one chain. */
export function generateApp(callbacks: number): Files {
  return { "app.py": IMPORTS + wiring(callbacks, 'html.H1("Benchmark")') };
}

const CALLBACKS_PER_APP = 12;

/** Small apps in folders of their own, which all import one module. */
export function generateRepository(apps: number): Files {
  const files: Record<string, string> = {
    "common/__init__.py": "",
    "common/header.py": `${IMPORTS}

def header(title):
    @callback(Output("menu", "hidden"), Input("toggle", "n_clicks"))
    def toggle(clicks):
        return (clicks or 0) % 2 == 0

    return html.Header([html.H1(title), html.Button("Menu", id="toggle"), html.Nav(id="menu")])
`,
  };
  for (let n = 0; n < apps; n++) {
    files[`apps/app_${n}/app.py`] =
      `${IMPORTS}from common.header import header\n${wiring(CALLBACKS_PER_APP, `header("App ${n}")`)}`;
  }
  return files;
}

/** A form in which each field has a callback that writes it into one store, and one that reads it back. */
export function generateForm(fields: number): Files {
  const field = (n: number): string => `
@callback(Output("form", "data", allow_duplicate=True), Input("field-${n}", "value"), State("form", "data"), prevent_initial_call=True)
def write_${n}(value, form):
    return {**form, "${n}": value}


@callback(Output("field-${n}", "value"), Input("form", "data"))
def read_${n}(form):
    return form.get("${n}")
`;
  const layout = `html.Div([dcc.Store(id="form", data={}), *(dcc.Input(id=f"field-{n}") for n in range(${fields}))])`;
  const callbacks = Array.from({ length: fields }, (_, n) => field(n)).join("\n");
  return { "app.py": `${IMPORTS}\napp = Dash(__name__)\napp.layout = ${layout}\n\n${callbacks}${MAIN}` };
}
