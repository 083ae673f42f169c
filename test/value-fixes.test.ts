import { expect, test } from "vitest";
import { applyEdits } from "../src/text/edit.ts";
import { checkFiles } from "./support/check-case.ts";

const source = (statement: string) => `import dash, pandas as pd
from dash import Dash, Input, Output, dash_table, dcc, html, no_update
from dash.exceptions import PreventUpdate
frame = pd.read_csv("ports.csv")
app = Dash(__name__, use_pages=True, pages_folder="")
dash.register_page("rota", path="/team/rota", layout=html.H1("Rota"))
app.layout = html.Div([dcc.Input(id="a"), dcc.Store(id="rows"), html.P(id="x"), dash.page_container])
@app.callback(Output("rows", "data"), Input("a", "value"))
def load(value):
    ${statement}
`;

const inScript = (code: string) =>
  `return 1\napp.clientside_callback("${code}", Output("x", "children"), Input("a", "value"))`;

async function findings(statement: string) {
  const { diagnostics } = await checkFiles({ "requirements.txt": "dash==3.2.0", "app.py": source(statement) });
  return diagnostics.filter(({ severity }) => severity !== "hint");
}

const inLayout = (component: string) => `return 1\napp.layout.children.append(${component})`;

test.each([
  ["return PreventUpdate()", "raise PreventUpdate()", true],
  ["raise no_update", "return no_update", true],
  ['return {"rows": frame.head()}', 'return {"rows": frame.head().to_dict("records")}', false],
  ["return {1: 2}.values()", "return list({1: 2}.values())", true],
  [
    inLayout("dash_table.DataTable(frame.to_dict())"),
    inLayout('dash_table.DataTable(frame.to_dict("records"))'),
    false,
  ],
  [inLayout("dcc.Store('s', storage_type='sesion')"), inLayout(`dcc.Store('s', storage_type="session")`), false],
  [inLayout("dcc.Input(size=4)"), inLayout('dcc.Input(size="4")'), false],
  [inLayout("dcc.Link('Rota', href='/rota')"), inLayout("dcc.Link('Rota', href='/team/rota')"), false],
  [inScript("v => v ? None : [None]"), inScript("v => v ? null : [null]"), true],
])("%s", async (before, after, safe) => {
  const fixes = (await findings(before)).map(({ span, fix }) => [
    applyEdits(span.file, fix?.edits ?? []).text,
    fix?.safe,
  ]);
  expect(fixes).toEqual([[source(after), safe]]);
  expect(await findings(after)).toEqual([]);
});

test("raising in place of returning is unsafe where a handler may catch it", async () => {
  const [finding] = await findings("try:\n        return PreventUpdate\n    except ValueError:\n        return 1");
  expect(finding?.fix?.safe).toBe(false);
});
