import { expect, test } from "vitest";
import { stringId } from "../../src/model/id.ts";
import { RenderCalls } from "../../src/queries/firing/render-calls.ts";
import { PRELUDE } from "../support/cases.ts";
import { appOf, appWith, clickOn, predicted, SCENES } from "./scenes.ts";

test.each(SCENES)("$name", async (scene) => {
  const app = await appOf({ "app.py": appWith([scene]) });
  expect(predicted(app, { kind: "load" })).toEqual(scene.load ?? []);
  expect(predicted(app, clickOn("s0-go"))).toEqual(scene.click);
});

test("a click on an emitter runs the handler of its action, and what that writes", async () => {
  const app = await appOf({
    "app.py": `${PRELUDE}import dash_relay as relay
app = Dash()
app.layout = html.Div([html.Button(id="go", **relay.Emitter(action="add").attrs()), dcc.Store(id="n"), html.P(id="out")])
@relay.callback(Output("n", "data"), relay.Action("add"))
def add(event): return 1
@relay.callback(Output("n", "data"), relay.Action("reset"))
def reset(event): return 0
@callback(Output("out", "children"), Input("n", "data"), prevent_initial_call=True)
def show(n): return n
relay.install(app)`,
  });
  const store = stringId("relay-bridge-dash-relay-bridge");
  expect(predicted(app, clickOn("go"))).toEqual(["add<", "show<n"]);
  expect(predicted(app, { kind: "action", store, action: "reset" })).toEqual(["reset<", "show<n"]);
  expect(predicted(app, { kind: "load" })).toEqual(["relay dispatcher<relay-bridge-dash-relay-bridge"]);
});

test("loading a page runs the initial calls of that page alone", async () => {
  const page = (name: string) => `${PRELUDE}import dash
dash.register_page(__name__)
layout = html.Div([dcc.Input(id="${name}-in"), html.P(id="${name}-out")])
@callback(Output("${name}-out", "children"), Input("${name}-in", "value"))
def ${name}(value): return value`;
  const app = await appOf({
    "app.py": `${PRELUDE}app = Dash(__name__, use_pages=True)`,
    "pages/one.py": page("one"),
    "pages/two.py": page("two"),
  });
  expect(predicted(app, { kind: "load", page: app.pages[1]! }).join(" ")).toMatch(/router.* two</);
  expect(predicted(app, { kind: "load", page: app.pages[1]! }).join(" ")).not.toMatch(/one/);
  expect(predicted(app, { kind: "load" }).join(" ")).toMatch(/one\?<.* two\?</);
});

const FIELD = 'dcc.Input(id={"field": 0})';
const BUTTON = 'html.Button(id={"row": 0})';

test.each([
  [`[${FIELD}, ${BUTTON}]`, ["field yes"]],
  [`[${FIELD}, ${BUTTON}][::-1]`, ["row yes"]],
  [`list(reversed([${FIELD}, ${BUTTON}]))`, ["row yes"]],
  [`[${FIELD} if n > 1 else None, ${BUTTON}]`, ["field yes", "row yes"]],
  [`[html.Div([${FIELD}, ${BUTTON}]) for _ in range(n)]`, ["field yes"]],
  [`old + [${FIELD}, ${BUTTON}]`, ["field yes", "row unknown"]],
])("what can be the trigger after a render of %s", async (result, triggers) => {
  const app = await appOf({
    "app.py": `${PRELUDE}app = Dash()
app.layout = html.Div([html.Button(id="go"), html.Div(id="list"), html.P(id="out")])
@callback(Output("list", "children"), Input("go", "n_clicks")${result.startsWith("old") ? ', State("list", "children")' : ""})
def draw(n, old=None): return ${result}
@callback(Output("out", "children"), Input({"row": ALL}, "n_clicks"), Input({"field": ALL}, "value"))
def pick(rows, fields): return 1`,
  });
  const callback = app.callbacks[1]!;
  const model = new RenderCalls(app, callback);
  const calls = model.rendersAround(callback.inputs).flatMap((render) => model.on(render));
  const insertions = calls.filter(({ kind }) => kind === "insertion");
  expect(insertions.map(({ input, fires }) => `${input === callback.inputs[0] ? "row" : "field"} ${fires}`)).toEqual(
    triggers,
  );
});
