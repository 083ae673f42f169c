import { expect, test } from "vitest";
import { PRELUDE } from "./support/cases.ts";
import { checkFiles } from "./support/check-case.ts";

test("a list is not taken for complete where its callback runs out of steps", async () => {
  const tests = Array.from({ length: 12 }, (_, n) => `    if data[${n}]:\n        html.P(name)\n`).join("");
  const text = `${PRELUDE}def chart(name, data):
${tests}    return html.B(name)

def register(page):
    names = [f"{page}-{n}" for n in range(20)]

    @callback([Output(name, "children") for name in names], Input("data", "data"))
    def draw(data):
        return [chart(name, data) for name in names]

    return [html.Div(id=name) for name in names]

app = Dash()
app.layout = html.Div([dcc.Store(id="data"), *(html.Div(register(page)) for page in "abcdefgh")])
`;
  const { diagnostics } = await checkFiles({ "app.py": text });
  expect(diagnostics.filter(({ rule }) => rule === "return-shape")).toEqual([]);
});
