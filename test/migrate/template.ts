import { migrateFiles } from "./support.ts";

/** The parts of a small app, whose callback `remove` has the textbook shape. Each test changes a few. */
const PARTS = {
  top: "",
  app: "Dash(__name__, suppress_callback_exceptions=True)",
  shell: "",
  button: 'html.Button(name, id={"type": "remove", "name": name})',
  rows: "[BUTTON for name in names]",
  decorator: "@app.callback",
  outputs: 'Output("names", "data")',
  inputs: 'Input({"type": "remove", "name": ALL}, "n_clicks")',
  states: 'State("names", "data")',
  keywords: "prevent_initial_call=True",
  header: "def remove(clicks, names):",
  guard: "if not any(clicks):\n    raise PreventUpdate",
  work: 'return [name for name in names if name != ctx.triggered_id["name"]]',
  bottom: "",
};

export type Parts = Partial<typeof PARTS> & { files?: Record<string, string>; relayVersion?: string; unsafe?: boolean };

export function source(changed: Parts = {}) {
  const parts = { ...PARTS, ...changed };
  const body = [parts.guard, parts.work]
    .filter(Boolean)
    .join("\n")
    .replace(/^(?=.)/gm, "    ");
  const items = [parts.outputs, parts.inputs, parts.states, parts.keywords].filter(Boolean);
  return `import json

import dash
import dash_bootstrap_components as dbc
from dash import ALL, MATCH, Dash, Input, Output, Patch, State, ctx, dcc, html, no_update
from dash.exceptions import PreventUpdate
${parts.top}
app = ${parts.app}
app.layout = html.Div([dcc.Store(id="names", data=["a", "b"]), html.Div(id="list"), html.P(id="out"), ${parts.shell}])


@app.callback(Output("list", "children"), Input("names", "data"))
def show(names):
    return ${parts.rows.replace("BUTTON", parts.button)}


${parts.decorator}(
${items.map((item) => `    ${item},\n`).join("")})
${parts.header}
${body}


${parts.bottom}
`;
}

/** Migrates the app. `verdict` is the form or the skip reason of `remove`, and `remove` is its new definition. */
export async function tryParts(parts: Parts = {}) {
  const { files, relayVersion, unsafe } = parts;
  const result = await migrateFiles({ "app.py": source(parts), ...files }, { relayVersion, unsafe });
  const text = result.after["app.py"]!;
  const remove = /^(async )?def remove\(.*\n( .*\n|\n(?= ))*/m.exec(text)?.[0].trimEnd();
  return { ...result, text, remove, verdict: result.verdicts.remove };
}
