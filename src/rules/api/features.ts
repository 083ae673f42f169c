import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import type { Condition } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import { type Callback, dependenciesOf } from "../../model/callback.ts";
import type { Span } from "../../text/source.ts";

/** Something that Dash has gained, which has no name to import or pass. */
export interface FeatureUse {
  readonly what: string;
  readonly since: string;
  readonly consequence: string;
  readonly span: Span;
  readonly when: Condition;
}

const RENDERER_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ["clean_url", "2.17"],
  ["Patch", "3.3"],
]);

export function* featuresUsedBy(app: App, index: ProjectIndex): Iterable<FeatureUse> {
  for (const { name, value, span, when } of app.assignments) {
    if (name !== "layout" || (value.kind !== "list" && value.kind !== "tuple")) continue;
    yield { what: "a list as layout", since: "2.17", consequence: "Dash raises `NoLayoutException`.", span, when };
  }
  for (const callback of app.callbacks) {
    if (callback.origin !== "user" || callback.caught || callback.rewritten) continue;
    for (const feature of featuresOf(app, index, callback)) yield { ...feature, when: callback.when };
  }
  const consequence = "The callback throws a `TypeError` in the browser.";
  for (const { via, span, callback } of app.scripts.idUses) {
    if (via !== "set_props" || !callback) continue;
    yield { what: "`dash_clientside.set_props`", since: "2.16", consequence, span, when: callback.when };
  }
  for (const { name, span, callback } of app.scripts.rendererCalls) {
    const since = RENDERER_FUNCTIONS.get(name);
    if (since) yield { what: `\`dash_clientside.${name}\``, since, consequence, span, when: callback.when };
  }
}

function* featuresOf(app: App, index: ProjectIndex, callback: Callback): Iterable<Omit<FeatureUse, "when">> {
  const { span, body, keywords } = callback;
  // dash-extensions and others gave a callback a hidden Output before Dash did without one.
  const isPlain = callback.via !== "library" && app.className === "Dash";
  const isWhole = callback.unreadArguments.length === 0 && callback.faults.length === 0;
  if (isPlain && isWhole && callback.outputs.length === 0 && callback.inputs.length > 0) {
    yield { what: "callbacks without Outputs", since: "2.17", consequence: "Dash rejects the callback.", span };
  }
  const running = keywords.get("running");
  if (running && !keywords.has("background") && index.calledAt(span) !== "long_callback") {
    const consequence = "Dash ignores it, and the properties never change.";
    yield { what: "`running` without `background=True`", since: "2.16", consequence, span: running.span };
  }
  if (isPlain && body?.isAsync && body.results.length > 0) {
    const streams = body.results.some(({ kind }) => kind === "yield");
    const consequence = "Dash does not await the function, and cannot send its result.";
    const [what, since] = streams ? ["callbacks that yield", "4.5"] : ["async callbacks", "3.1"];
    // Another decorator, or a package such as `async_dash`, may do the awaiting.
    const isWrapped = index.nodeAt(body.span, "function")?.decorators.length !== 1;
    if (!isWrapped) yield { what, since, consequence, span: body.header };
  }
  const withDictId = dependenciesOf(callback).find(({ id }) => id.kind === "dict");
  if (withDictId) {
    yield { what: "dict ids", since: "1.11", consequence: "Dash rejects the callback.", span: withDictId.idSpan };
  }
}
