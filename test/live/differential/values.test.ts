import { expect, test } from "vitest";
import { componentTable } from "../../../src/analyze/environment/component-table.ts";
import { analyze } from "../../../src/analyze/index.ts";
import { runRules } from "../../../src/rules/run.ts";
import { invalidValue } from "../../../src/rules/values/invalid-value.ts";
import { memoryHost } from "../../../src/text/memory-host.ts";
import { lineOf } from "../../../src/text/position.ts";
import { withApp } from "../support/index.ts";
import { randomComponents, type Sample } from "./random-values.ts";

const SEED = Number(process.env.RELAY_LINT_SEED ?? 1);
const SAMPLES = Number(process.env.RELAY_LINT_VALUES ?? 60);

const CORE = ["dash.html", "dash.dcc", "dash.dash_table"];

const preludeFor = (modules: readonly string[]) =>
  `import sys, dash, plotly.graph_objects as go, ${modules.join(", ")}; from datetime import date; from dash import html`;

/** Serves each sample as Dash would send it, or `null` where Dash cannot build or encode it. */
const host = (modules: readonly string[]) => `${preludeFor(modules)}
import json
from dash._utils import to_json

def encoded(source):
    try:
        return json.loads(to_json(eval(source)))
    except TypeError:
        return None

with open("sources.json") as sources:
    components = [encoded(source) for source in json.load(sources)]
app = dash.Dash(__name__)
app.layout = html.Div(id="stage")
app.server.add_url_rule("/samples", "samples", lambda: json.dumps(components))
`;

interface Renderer {
  readonly store: { getState(): { error: { frontEnd: { error: { message: string } }[] } } };
  readonly dash_clientside: { set_props(id: string, props: object): void };
}

/** Runs in the page. It renders each component by itself, and gives the errors that this brings. */
async function renderInPage(): Promise<string[]> {
  const { store, dash_clientside } = window as unknown as Renderer;
  const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
  const errors = () => store.getState().error.frontEnd;
  const complaints: string[] = [];
  for (const [index, children] of ((await (await fetch("/samples")).json()) as unknown[]).entries()) {
    const known = errors().length;
    const holder = { namespace: "dash_html_components", type: "Div", props: { id: `holder-${index}`, children } };
    if (children) dash_clientside.set_props("stage", { children: [holder] });
    // A component may have to fetch its code first.
    for (let waited = 0; children && errors().length === known && waited < 3000; waited += 5) await pause(5);
    const fresh = errors().slice(0, errors().length - known);
    complaints.push(children ? fresh.map(({ error }) => error.message).join("\n") : "TypeError");
  }
  return complaints;
}

function isAbout({ property }: Sample, complaint: string): boolean {
  if (complaint === "TypeError") return true;
  return property === "children" ? /React child|children|void element/.test(complaint) : complaint.includes(property);
}

/** The release of each module. Those beside Dash 2 are the last whose bundles have `propTypes`. */
const ENVIRONMENTS: Record<string, string>[] = [
  Object.fromEntries(
    [
      ...CORE,
      "dash_ag_grid",
      "dash_bootstrap_components",
      "dash_daq",
      "dash_extensions",
      "feffery_antd_components",
    ].map((module) => [module, componentTable(module)!.releases.at(-1)!]),
  ),
  {
    ...Object.fromEntries(CORE.map((module) => [module, "2.18.2"])),
    dash_extensions: "1.0.20",
    dash_leaflet: "0.1.23",
    dash_mantine_components: "0.10.2",
  },
];

test.each(ENVIRONMENTS)("invalid-value rejects no random value that Dash accepts (%#)", async (releases) => {
  const modules = Object.keys(releases);
  const releaseOf = (module: string) => releases[module]!;
  const requirements = [
    ...new Set(modules.map((module) => `${componentTable(module)!.package}==${releaseOf(module)}`)),
  ];
  const samples = modules.flatMap((module) => randomComponents(module, releaseOf(module), SEED, SAMPLES));
  const lines = [preludeFor(modules), "app = dash.Dash(__name__)", "app.layout = html.Div(["];
  const source = [...lines, ...samples.map((sample) => `${sample.source},`), "])"].join("\n");
  const project = await analyze(memoryHost({ "app.py": source, "requirements.txt": requirements.join("\n") }));
  const { diagnostics, failures } = runRules(project, [invalidValue]);
  expect(failures).toEqual([]);
  const rejected = diagnostics.map(({ span }) => samples[lineOf(span) - lines.length - 1]!);
  expect(rejected.length).toBeGreaterThan(samples.length / 5);

  const files = { "app.py": host(modules), "sources.json": JSON.stringify(rejected.map((sample) => sample.source)) };
  const complaints = await withApp({ files, python: { requirements }, checkProps: true }, ({ page, server }) => {
    if (server.url === undefined) throw new Error(server.problems()[0]?.detail);
    return page.evaluate(renderInPage);
  });
  const accepted = rejected.flatMap((sample, at) =>
    isAbout(sample, complaints[at]!)
      ? []
      : `${sample.source}\n  We: ${diagnostics[at]!.message}\n  Dash: ${complaints[at]!}`,
  );
  expect(accepted.join("\n")).toBe("");
});
