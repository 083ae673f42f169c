import { expect, test } from "vitest";
import { PRELUDE } from "./support/cases.ts";
import { checkFiles } from "./support/check-case.ts";

test("a long callback is followed to its end, so that a missing id beside it stays an error", async () => {
  const cells = Array.from({ length: 1500 }, (_, n) => `        cell(rows[${n}], "c${n}"),`).join("\n");
  const text = `${PRELUDE}def cell(row, name):
    if row.get("large"):
        label = row["large"]
        return html.B(label, id=name)
    return html.I(id=name)

app = Dash()
app.layout = html.Div([dcc.Store(id="rows"), html.Div(id="table")])

@callback(Output("table", "children"), Input("rows", "data"), Input("walrus", "value"))
def table(rows, _):
    return [
${cells}
    ]
`;
  const { diagnostics } = await checkFiles({ "app.py": text });
  expect(diagnostics.filter(({ rule }) => rule === "unknown-id")).toMatchObject([{ severity: "error" }]);
});
