import { expect, test } from "vitest";
import { FAULT_KINDS } from "../scripts/plant-faults/faults.ts";
import { runTrials, type Sampling } from "../scripts/plant-faults/trial.ts";
import { analyze } from "../src/analyze/index.ts";
import { applyEdits } from "../src/text/edit.ts";
import { memoryHost } from "../src/text/memory-host.ts";
import { PRELUDE } from "./support/cases.ts";

const APP = `${PRELUDE}import dash_relay as relay
NAME = "name"
app = Dash()
app.layout = html.Div([
    dcc.Input(id=NAME), html.P(id="echo"), dcc.Store(id="log"),
    dcc.Input(id={"type": "in", "row": 1}), html.P(id={"type": "out", "row": 1}),
    relay.Emitter(action="save").wrap(html.Button()),
])

def register():
    @app.callback(Output("echo", "children"), [Input(NAME, "value")])
    def echo(
        name,
    ):
        return "echo"

register()

@callback(Output({"type": "out", "row": MATCH}, "children"), Input({"type": "in", "row": MATCH}, "value"))
def row(value):
    return "row"

@relay.callback(Output("log", "data"), relay.Action("save"))
def save(event):
    return event

relay.install(app)
`;

async function trialsOf(files: Record<string, string>, sampling: Sampling) {
  const trials = [];
  for await (const trial of runTrials(await analyze(memoryHost(files)), sampling)) trials.push(trial);
  return trials;
}

test("every kind of fault is planted as valid Python, and found in a plain app", async () => {
  const trials = await trialsOf({ "app.py": APP }, { seed: "1", count: 100 });
  expect([...new Set(trials.map(({ kind }) => kind))]).toEqual(FAULT_KINDS);
  for (const { plant, outcome } of trials) {
    const { text } = applyEdits(plant.span.file, [plant]);
    expect((await analyze(memoryHost({ "app.py": text }))).syntaxErrors, text).toEqual([]);
    expect(outcome, text).toBe("found");
  }
});

test("a fault that the analysis cannot see is planted too, and does not count as found", async () => {
  const hidden = `import pickle
from dash import Dash, Input, Output

app = Dash()
app.layout = pickle.loads(b"")

@app.callback(Output("result", "children"), Input("query", "value"))
def show(query):
    return query
`;
  const [trial] = await trialsOf({ "app.py": hidden }, { seed: "1", count: 1, kinds: FAULT_KINDS.slice(0, 1) });
  expect(trial?.outcome).toBe("missed");
});

test("the seed alone picks the places", async () => {
  const places = async (seed: string) =>
    (await trialsOf({ "app.py": APP }, { seed, count: 3, kinds: FAULT_KINDS.slice(0, 1) })).map(
      ({ plant }) => plant.span.start,
    );
  expect(await places("a")).toEqual(await places("a"));
  expect(await places("a")).not.toEqual(await places("b"));
});
