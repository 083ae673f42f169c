import { expect, test } from "vitest";
import { applyEdits } from "../src/text/edit.ts";
import { checkFiles } from "./support/check-case.ts";

const source = (line: string) =>
  `from dash import Dash, Input, html\napp = Dash(__name__)\napp.layout = html.P(id="x")\n${line}\n`;

async function findings(line: string) {
  const { diagnostics } = await checkFiles({ "requirements.txt": "dash==3.2.0", "app.py": source(line) });
  return diagnostics.filter(({ rule }) => rule === "unavailable-api" || rule === "unknown-property");
}

test.each([
  ["app.run_server(debug=True)  # run_server", "app.run(debug=True)  # run_server", true],
  ["other = Dash(long_callback_manager = None)", "other = Dash(background_callback_manager = None)", true],
  ["import dash_core_components as dcc  # old", "from dash import dcc  # old", true],
  ["if True:\n    import dash_table as dt", "if True:\n    from dash import dash_table as dt", true],
  ["import dash_html_components", "from dash import html as dash_html_components", true],
  ["from dash_table import DataTable", "from dash.dash_table import DataTable", true],
  ['app.layout = html.P(classname="a")', 'app.layout = html.P(className="a")', false],
  ['app.callback(Input("x", "n_click"))(print)', 'app.callback(Input("x", "n_clicks"))(print)', false],
])("%s", async (before, after, safe) => {
  const fixes = (await findings(before)).map(({ span, fix }) => [
    applyEdits(span.file, fix?.edits ?? []).text,
    fix?.safe,
  ]);
  expect(fixes).toEqual([[source(after), safe]]);
  expect(await findings(after)).toEqual([]);
});

test.each([
  'getattr(app, "run_server")()',
  "import os, dash_table",
  'n_click = "n_click"\napp.callback(Input("x", n_click))(print)',
])("no fix where the name is not plainly written: %s", async (line) => {
  expect((await findings(line)).map(({ fix }) => fix)).toEqual([undefined]);
});
