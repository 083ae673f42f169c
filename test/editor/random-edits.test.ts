import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkWorkspace } from "../../src/project/check-workspace.ts";
import { type Checked, Session } from "../../src/project/session.ts";
import { openWorkspace } from "../../src/project/workspace.ts";
import { jsonReport } from "../../src/report/diagnostics/json.ts";
import { formatJson } from "../../src/report/graph/json.ts";
import { project } from "../cli/support.ts";
import type { Files } from "../support/files.ts";

const IMPORTS = "from dash import ALL, Dash, Input, Output, State, callback, ctx, dcc, html, no_update, set_props";

/** Its callbacks share helpers and state, render what others need, and have findings after each body. */
const FILES: Files = {
  "app.py": `${IMPORTS}
import dash_relay as relay
import wiring
from shared import CACHE, SHOWN, card, title

app = Dash(__name__, suppress_callback_exceptions=True)

def layout():
    heading = title()
    return html.Div([html.P(heading, id="out"), html.Button(id="go"), dcc.Store(id="kept"), html.Div(id="list")])

@app.callback(Output("list", "children"), Input("go", "n_clicks"), State("kept", "data"))
def render(clicks, kept):
    rows = [card(name) for name in SHOWN]
    if clicks:
        rows.append(html.Button(id="late"))
    return rows

@relay.callback(Output("kept", "data"), relay.Action("clear"))
def clear(event):
    CACHE["last"] = event
    return None

app.layout = layout
wiring.register(app)
relay.install(app)
`,
  "wiring.py": `${IMPORTS}
from shared import CACHE, SHOWN, card, title

def register(app):
    for row in unknown():
        for cell in row:
            print(cell)

    @app.callback(Output("out", "title"), Input({"type": "card", "index": ALL}, "n_clicks"))
    def pick(clicks):
        chosen = ctx.triggered_id
        for each in clicks:
            CACHE["count"] = each
        return chosen["index"]

    @app.callback(Output("out", "children"), Output("go", "title"), Input("late", "n_clicks"), Input("gone", "value"))
    def show(clicks, value):
        if ctx.triggered_id == "latte":
            return card(CACHE.get("count")), no_update
        return value, clicks

callback(Output("out", "title"), Input("go", "n_clicks"))(lambda clicks: clicks)
`,
  "shared.py": `${IMPORTS}
CACHE = {}
SHOWN = ["a"]

def card(name):
    label = str(name)
    return html.Button(label, id={"type": "card", "index": name})

def title():
    return "Shop"

DEFAULT = title()
`,
  "loose.py": `${IMPORTS}
def attach():
    @callback(Output("out", "lang"), Input("go", "n_clicks"))
    def loose(clicks):
        return clicks
`,
  "late.py": `${IMPORTS}\nEXTRA = html.P(id="gone")\n`,
  "relay-lint.toml": "hints = true\n",
};

const LINES = [
  "x = 1",
  "# relay-lint: ignore",
  "",
  "return None",
  "return 1, 2, 3",
  'return html.Div([dcc.Input(id="gone"), html.P(id="out")])',
  'return relay.Emitter(action="other").wrap(html.Button())',
  'html.P(id="gone", colour="😀")',
  'if ctx.triggered_id == "nothing": return no_update',
  'set_props("absent", {"title": 1})',
  "unknown(card('z'), html.P(id='gone'))",
  'SHOWN.append("b")',
  'CACHE["count"] = html.P(id="gone")',
  "global SHOWN",
  "from late import EXTRA; return EXTRA",
  "import loose; loose.attach()",
  'callback(Output("out", "dir"), Input("go", "n_clicks"))(print)',
  'Dash("second").layout = html.P(id="x")',
  "yield 1",
  "raise ValueError",
  "x = (",
  '"""',
  "def inner():",
];

const edit = fc.record({
  name: fc.constantFrom("app.py", "wiring.py", "shared.py", "loose.py"),
  place: fc.nat(1000),
  isInBody: fc.constantFrom(true, true, true, true, false),
  change: fc.constantFrom("insert", "insert", "insert", "replace", "delete", "type", "undo", "undo"),
  line: fc.constantFrom(...LINES),
});

function edited(
  text: string,
  { place, isInBody, change, line }: typeof edit extends fc.Arbitrary<infer Edit> ? Edit : never,
) {
  const lines = text.split("\n");
  const places = [...lines.keys()].filter((at) => !isInBody || /^ +(?![ @]|def )/.test(lines[at]!));
  const at = places[place % places.length] ?? 0;
  const old = lines[at]!;
  const fresh = /^ */.exec(old)![0] + line;
  const typed = old.slice(0, place % (old.length + 1)) + line.charAt(0) + old.slice(place % (old.length + 1));
  return lines
    .toSpliced(at, 1, ...({ insert: [fresh, old], replace: [fresh], type: [typed] }[change as string] ?? []))
    .join("\n");
}

function outcomeOf({ workspace, report }: Pick<Checked, "workspace" | "report">) {
  return { report: jsonReport(report, true), graph: JSON.parse(formatJson(workspace.project.apps)) as unknown };
}

test(
  "after each of many random edits, a session's findings and graph are a cold run's",
  { timeout: 600_000 },
  async () => {
    const cwd = project(FILES);
    const counts = { edits: 0, revised: 0 };
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 12, size: "max" }), async (edits) => {
      const session = new Session([], { cwd });
      const texts: Record<string, string> = {};
      await session.check();
      for (const each of edits) {
        texts[each.name] =
          each.change === "undo" ? FILES[each.name]! : edited(texts[each.name] ?? FILES[each.name]!, each);
        if (!session.refresh(new Map(Object.entries(texts).map(([name, text]) => [join(cwd, name), text])))) continue;
        const checked = (await session.check())!;
        const workspace = await openWorkspace([], { cwd, texts });
        expect(outcomeOf(checked)).toEqual(outcomeOf({ workspace, report: checkWorkspace(workspace) }));
        counts.edits++;
        counts.revised += Number(checked.isRevised);
      }
    });
    await fc.assert(property, {
      seed: Number(process.env.RELAY_LINT_SEED ?? 1),
      numRuns: Number(process.env.RELAY_LINT_SESSIONS ?? 8),
    });
    // Both ways to an answer were taken.
    expect(counts.revised / counts.edits).toBeGreaterThan(0.2);
    expect(counts.revised).toBeLessThan(counts.edits);
  },
);
