import fc from "fast-check";

/** In these pieces, `$` stands for a prefix that keeps the parts of one page apart. */
const ID = '{"type": "$pick", "name": name}';
const CLICKS = 'Input({"type": "$pick", "name": ALL}, "n_clicks")';

const BUTTONS = [
  `html.Button(f"$ {name}", id=${ID})`,
  `html.Button(f"$ {name}", id=${ID}, n_clicks=0)`,
  `html.Span([html.I("*"), html.B(f"$ {name}")], id=${ID})`,
  `dbc.Button(f"$ {name}", id=${ID}, size="sm")`,
  `html.Span([dcc.Input(id={"type": "$note", "name": name}), html.Button(f"$ {name}", id=${ID})])`,
];

/** What the list holds at first, and the callback that changes it. */
const LISTS = [
  { first: '[$row(name) for name in "ab"]', code: "" },
  {
    first: "[]",
    code: `@callback(Output("$list", "children"), Input("$more", "n_clicks"))
def $draw(count):
    return [$row(name) for name in "abcde"[: 2 + (count or 0)]]`,
  },
  {
    first: "[]",
    code: `@callback(Output("$list", "children"), Input("$log", "data"), Input("$more", "n_clicks"))
def $draw(log, count):
    return [html.Small(len(log)), *($row(name) for name in "ab")]`,
  },
  {
    first: '[$row(name) for name in "ab"]',
    code: `@callback(Output("$list", "children"), Input("$more", "n_clicks"), prevent_initial_call=True)
def $draw(count):
    rows = Patch()
    rows.append($row(f"n{count}"))
    return rows`,
  },
];

const GUARDS = [
  "if not any(clicks):\n        raise PreventUpdate",
  'if not ctx.triggered or not ctx.triggered[0]["value"]:\n        return no_update',
  "if not was_clicked():\n        return no_update",
  "if all(not count for count in clicks):\n        return no_update",
  "if ctx.triggered_id is None:\n        return no_update",
];

const BODIES = [
  'return [*log, ctx.triggered_id["name"]] if isinstance(ctx.triggered_id, dict) else []',
  'source = ctx.triggered_id\n    if source == "$clear":\n        return []\n    return [*log, source["type"], source.name]',
  'source = ctx.triggered_id\n    if source == {"type": "$pick", "name": "a"}:\n        return [*log, "first"]\n    return [*log, "other"]',
  'name = ctx.triggered[0]["prop_id"].rsplit(".", 1)[0]\n    if name == "$clear":\n        return []\n    return [*log, json.loads(name)["name"]]',
  "return [*log, sum(count or 0 for count in clicks)]",
];

const OTHER_INPUTS = ["", 'Input("$clear", "n_clicks")', 'Input("$clear", "n_clicks_timestamp")'];

const part = fc.record({
  button: fc.constantFrom(...BUTTONS),
  list: fc.constantFrom(...LISTS),
  guard: fc.constantFrom(...GUARDS),
  body: fc.constantFrom(...BODIES),
  other: fc.constantFrom(...OTHER_INPUTS),
  keywords: fc.constantFrom(", prevent_initial_call=True", ", prevent_initial_call=True", ""),
  clicks: fc.array(fc.constantFrom("a", "b", "more", "clear"), { minLength: 3, maxLength: 3 }),
});

type Part = typeof part extends fc.Arbitrary<infer Value> ? Value : never;

function layoutOf({ list }: Part): string {
  return `html.Div([html.Button("$ more", id="$more"), html.Button("$ clear", id="$clear"), html.Span(${list.first}, id="$list"), html.Span(id="$out"), dcc.Store(id="$log", data=[])]),`;
}

function callbacksOf({ list, guard, body, other, keywords }: Part): string {
  return `${list.code}

@callback(Output("$log", "data"), ${[CLICKS, other].filter(Boolean).join(", ")}, State("$log", "data")${keywords})
def $pick(clicks, ${other && "other, "}log):
    ${guard}
    ${body}

# With one Input, Dash may or may not drop its initial call, as the answers happen to arrive.
@callback(Output("$out", "children"), Input("$log", "data"), Input("$more", "title"))
def $show(log, _):
    return str(log)
`;
}

/** A page of independent lists with clickable rows, and the labels that a user clicks on it. */
export function randomApp(seed: number, size: number) {
  const parts = fc.sample(part, { seed, numRuns: size, unbiased: true });
  const all = (piece: (part: Part) => string) =>
    parts.map((each, index) => piece(each).replaceAll("$", `p${index}_`)).join("\n");
  const text = `import json

import dash_bootstrap_components as dbc
from dash import ALL, Dash, Input, Output, Patch, State, callback, ctx, dcc, html, no_update
from dash.exceptions import PreventUpdate

def was_clicked():
    return bool(ctx.triggered and ctx.triggered[0]["value"])

${all(({ button }) => `def $row(name):\n    return ${button}\n`)}
app = Dash(suppress_callback_exceptions=True)
app.layout = html.Div([
${all(layoutOf)}
])

${all(callbacksOf)}`;
  const labels = parts.flatMap(({ clicks }, index) => ["a", ...clicks].map((name) => `p${index}_ ${name}`));
  return { files: { "app.py": text }, labels };
}
