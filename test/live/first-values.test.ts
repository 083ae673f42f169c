import { expect, test } from "vitest";
import { checkFiles } from "../support/check-case.ts";
import { withApp } from "./support/index.ts";

const PROPERTIES = [
  ["html.Button", "n_clicks"],
  ["html.Div", "n_clicks_timestamp"],
  ["dcc.Input", "value"],
  ["dcc.Input", "n_submit"],
  ["dcc.Textarea", "value"],
  ["dcc.Dropdown", "value"],
  ["dcc.Checklist", "value"],
  ["dcc.RadioItems", "value"],
  ["dcc.Store", "data"],
  ["dcc.Graph", "clickData"],
  ["dcc.Graph", "hoverData"],
  ["dcc.Graph", "selectedData"],
  ["dcc.Upload", "contents"],
  ["dcc.Upload", "filename"],
  ["dbc.Button", "n_clicks"],
  ["dbc.Input", "value"],
  ["dbc.Textarea", "value"],
  ["dbc.Select", "value"],
  ["dbc.RadioItems", "value"],
];

const APP = `from dash import Dash, Input, Output, dcc, html
import dash_bootstrap_components as dbc
app = Dash(__name__)
app.layout = html.Div([${PROPERTIES.map(([type], n) => `${type}(id="c${n}"), html.P(id="p${n}")`).join(", ")}])
${PROPERTIES.map(([, property], n) => `@app.callback(Output("p${n}", "children"), Input("c${n}", "${property}"))\ndef show_${n}(value):\n    return value.first_${n}\n`).join("")}`;

test.each(["dash", "dash==2.18.2"])(
  "%s first sends None for each property for which none-argument says so",
  async (dash) => {
    const { diagnostics } = await checkFiles({ "app.py": APP });
    expect(diagnostics.filter(({ rule, severity }) => rule === "none-argument" && severity === "error")).toHaveLength(
      PROPERTIES.length,
    );
    const python = { requirements: [dash, "dash-bootstrap-components"] };
    const problems = await withApp({ files: { "app.py": APP }, python }, (app) => app.problems());
    const text = problems.map(({ message, detail }) => `${message} ${detail}`).join("\n");
    expect(PROPERTIES.filter((_, n) => !text.includes(`'NoneType' object has no attribute 'first_${n}'`))).toEqual([]);
  },
);
