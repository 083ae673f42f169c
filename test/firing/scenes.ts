import { analyze } from "../../src/analyze/index.ts";
import type { App } from "../../src/model/app.ts";
import { showId, stringId } from "../../src/model/id.ts";
import type { Request } from "../../src/queries/firing/requests.ts";
import { type Event, roundsOf } from "../../src/queries/firing/rounds.ts";
import { memoryHost } from "../../src/text/memory-host.ts";
import { PRELUDE } from "../support/cases.ts";

/** A part of an app with a button `go`. In its ids, `$` stands for a prefix that keeps the parts of one page apart. */
export interface Scene {
  readonly name: string;
  readonly layout: string;
  readonly code: string;
  /** What loading the page and clicking `go` call: rounds, each with `name<trigger`. `?` marks what is uncertain. */
  readonly load?: readonly string[];
  readonly click: readonly string[];
}

function callback(name: string, dependencies: string, result: string, isInitial = false): string {
  return `@callback(${dependencies}${isInitial ? "" : ", prevent_initial_call=True"})
def ${name}(*_):
    log.append(["$", "${name}", ctx.triggered_id])
    return ${result}
`;
}

const GO = 'Input("$go", "n_clicks")';
const ROW = 'Input({"row": "$row", "n": ALL}, "n_clicks")';
const BUTTON = 'html.Button(id={"row": "$row", "n": 0})';
const out = (id: string, more = "") => `Output("$${id}", "children"${more})`;
const on = (id: string) => `Input("$${id}", "children")`;
const places = (...ids: string[]) => ids.map((id) => `html.Div(id="$${id}")`).join(", ");
const draw = (result: string) => callback("draw", `${out("list")}, ${GO}`, result);
const pick = callback("pick", `${out("shown")}, ${ROW}`, "no_update");

export const SCENES: readonly Scene[] = [
  {
    name: "a callback waits for all that feeds it",
    layout: places("a", "b", "c"),
    code:
      callback("last", `${out("c")}, ${GO}, ${on("b")}`, "1") +
      callback("first", `${out("a")}, ${GO}`, "1") +
      callback("second", `${out("b")}, ${on("a")}`, "1"),
    click: ["first<go", "second<a", "last<go"],
  },
  {
    name: "it does not wait for an Output with allow_duplicate",
    layout: places("a", "b"),
    code:
      callback("first", `${out("a", ", allow_duplicate=True")}, ${GO}`, "1") +
      callback("last", `${out("b")}, ${GO}, ${on("a")}`, "1"),
    click: ["first<go last<go", "last<a"],
  },
  {
    name: "an Output that is never updated starts nothing",
    layout: places("a", "b", "c"),
    code:
      callback("first", `${out("a")}, ${out("b")}, ${GO}`, "no_update, 1") +
      callback("last", `${out("c")}, ${on("a")}`, "1"),
    click: ["first<go"],
  },
  {
    name: "a render fires a wildcard Input whose Output is outside",
    layout: places("list", "shown"),
    code: draw(BUTTON) + pick,
    click: ["draw<go", "pick<row"],
  },
  {
    name: "but not one whose Outputs come with it",
    layout: places("list"),
    code: draw(`[${BUTTON}, ${places("shown")}]`) + pick,
    click: ["draw<go"],
  },
  {
    name: "even if those are wildcards, and the buttons are among them",
    layout: `html.Div(${BUTTON}, id="$list")`,
    code: draw(BUTTON) + callback("pick", `Output({"row": "$row", "n": ALL}, "title"), ${ROW}`, '["x"]'),
    click: ["draw<go"],
  },
  {
    name: "nor one without Outputs",
    layout: places("list"),
    code: draw(BUTTON) + callback("pick", ROW, "None"),
    click: ["draw<go"],
  },
  {
    name: "new Outputs bring the initial call",
    layout: places("list"),
    code: draw(`[${BUTTON}, ${places("shown")}]`) + callback("pick", `${out("shown")}, ${ROW}`, "1", true),
    click: ["draw<go", "pick<"],
  },
  {
    name: "the first in layout order is the trigger",
    layout: places("list", "shown"),
    code:
      draw(`[html.Div(dcc.Input(id={"row": "$field", "n": 0})), ${BUTTON}]`) +
      callback("pick", `${out("shown")}, ${ROW}, Input({"row": "$field", "n": ALL}, "value")`, "1"),
    click: ["draw<go", "pick<field"],
  },
  {
    name: "a removal calls without a trigger",
    layout: `html.Div(${BUTTON}, id="$list"), ${places("shown")}`,
    code: draw("[]") + pick,
    click: ["draw<go", "pick?<"],
  },
  {
    name: "a callback is not fired by a render further down its own chain",
    layout: places("a", "list"),
    code: callback("pick", `${out("a")}, ${GO}, ${ROW}`, "1") + callback("draw", `${out("list")}, ${on("a")}`, BUTTON),
    click: ["pick<go", "draw<a"],
  },
  {
    name: "set_props fires listeners of the property, and none of the components in it",
    layout: places("list", "shown", "a"),
    code:
      callback("draw", GO, `set_props("$list", {"children": ${BUTTON}})`) +
      pick +
      callback("last", `${out("a")}, ${on("list")}`, "1"),
    click: ["draw<go", "last?<list"],
  },
  {
    name: "new options fire nothing in their labels",
    layout: `dcc.RadioItems([], id="$list"), ${places("shown")}`,
    code: callback("draw", `Output("$list", "options"), ${GO}`, `[{"value": 1, "label": ${BUTTON}}]`) + pick,
    click: ["draw<go"],
  },
  {
    name: "on load, a store of None fires, and one without data does not",
    layout: `dcc.Store(id="$none", data=None), dcc.Store(id="$bare"), ${places("a", "b", "c")}`,
    code:
      callback("first", `${out("a")}, Input("$none", "data")`, "1") +
      callback("never", `${out("b")}, Input("$bare", "data")`, "1") +
      callback("last", `${out("c")}, ${on("a")}`, "1", true),
    load: ["first<none", "last<a"],
    click: [],
  },
  {
    name: "an initial call may be dropped with the one that it hangs on",
    layout: places("a", "b"),
    code:
      callback("first", `${out("a")}, ${GO}`, "no_update", true) +
      callback("last", `${out("b")}, ${on("a")}`, "1", true),
    load: ["first<", "last?<"],
    click: ["first<go"],
  },
];

/** The app keeps each call in `log`, and serves that at `/log`. */
export function appWith(scenes: readonly Scene[]): string {
  const prefixed = (part: (scene: Scene) => string) =>
    scenes.map((scene, index) => part(scene).replaceAll("$", `s${index}-`)).join("\n");
  return `${PRELUDE}import flask
from dash import set_props
log = []
app = Dash(suppress_callback_exceptions=True)
app.server.route("/log")(lambda: flask.jsonify(log))
app.layout = html.Div([
${prefixed(({ layout }) => `html.Button("go", id="$go"), ${layout},`)}
])
${prefixed(({ code }) => code)}`;
}

export async function appOf(files: Record<string, string>): Promise<App> {
  return (await analyze(memoryHost(files))).apps[0]!;
}

/** The last word that an id has after a scene's prefix. */
export function shortId(id: string): string {
  return /s\d+-(\w+)/.exec(id)?.[1] ?? id;
}

function shown({ writer, certain, call }: Request): string {
  const [trigger] = call.triggers;
  return `${writer.name}${certain ? "" : "?"}<${trigger ? shortId(showId(trigger.id)) : ""}`;
}

export function predicted(app: App, event: Event): string[] {
  return [...roundsOf(app, event)].map((round) => round.map(shown).sort().join(" "));
}

export function clickOn(id: string): Event {
  return { kind: "change", id: stringId(id), property: "n_clicks" };
}
