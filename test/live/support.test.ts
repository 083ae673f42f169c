import { describe, expect, test } from "vitest";
import { DASH_2_18, NEWEST_DASH, withApp, withServer } from "./support/index.ts";

const COUNTER = `
import time
from dash import Dash, Input, Output, dcc, html
app = Dash(__name__)
app.layout = html.Div([html.Button(id={"n": 1, "a": "b"}), html.Button(id="bad"), dcc.Store(id="s"), html.P(id="p")])

@app.callback(Output("s", "data"), Input({"a": "b", "n": 1}, "n_clicks"))
def count(n):
    time.sleep(0.2)
    return {"n": n}

@app.callback(Output("p", "children"), Input("s", "data"), Input("bad", "n_clicks"))
def show(data, bad):
    return 1 / 0 if bad else str(data["n"])

if __name__ == "__main__":
    app.run(port=1)
`;

describe.each([NEWEST_DASH, DASH_2_18])("the live test support on $requirements", (python) => {
  test("waits for a chain of callbacks, and collects errors from both sides", () =>
    withApp({ files: { "app.py": COUNTER }, python }, async (app) => {
      await app.click({ a: "b", n: 1 });
      expect(await app.text("p")).toBe("1");
      expect(await app.prop("s", "data")).toEqual({ n: 1 });
      expect(app.updates.map(({ output }) => output)).toEqual(["s.data", "p.children", "s.data", "p.children"]);
      expect(await app.problems()).toEqual([]);
      await app.useEverything();
      expect(await app.problems()).toMatchObject([
        { source: "server", message: "ZeroDivisionError: division by zero" },
        { source: "renderer", message: "Callback error updating p.children" },
      ]);
    }));

  test("reports an entry that raises", () =>
    withServer({ files: { "app.py": "import absent" }, python }, (server) => {
      expect(server.problems()).toMatchObject([
        { source: "import", message: expect.stringContaining("absent") as string },
      ]);
    }));
});
