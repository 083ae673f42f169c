import type { App } from "../model/app.ts";
import type { Id, Scalar } from "../model/id.ts";
import { componentsIn } from "../model/layout.ts";
import type { ValueSummary } from "../model/value-summary.ts";
import type { Span } from "../text/source.ts";
import { isRendered } from "./screens.ts";

/** A place outside the wiring that names an element of the page by its id. */
export interface ElementReference {
  readonly id: Id;
  readonly via: "target" | "label" | "getElementById";
  /** The keyword argument, or the id in JavaScript. */
  readonly span: Span;
}

/** By class and property. */
const REFERENCES: ReadonlyMap<string, readonly [property: string, via: ElementReference["via"]]> = new Map([
  ["dash_bootstrap_components.Tooltip", ["target", "target"]],
  ["dash_bootstrap_components.Popover", ["target", "target"]],
  ["dash.dcc.Clipboard", ["target_id", "target"]],
  ["dash.html.Label", ["htmlFor", "label"]],
  ["dash_bootstrap_components.Label", ["html_for", "label"]],
]);

function scalarOf(value: ValueSummary): Scalar | undefined {
  return value.kind === "constant" || value.kind === "text" || value.kind === "unknown" ? value : undefined;
}

function idOf(value: ValueSummary): Id | undefined {
  if (value.kind !== "dict") return scalarOf(value);
  const entries = new Map<string, Scalar>();
  for (const [key, item] of value.entries) {
    const scalar = scalarOf(item);
    if (!scalar) return undefined;
    entries.set(key, scalar);
  }
  return { kind: "dict", entries, open: !value.exact };
}

export function* elementReferencesIn(app: App): Iterable<ElementReference> {
  for (const { library, type, props } of componentsIn(app.regions.filter(isRendered))) {
    const [property = "", via] = REFERENCES.get(`${library}.${type}`) ?? [];
    const prop = props.get(property);
    const id = prop && idOf(prop.value);
    if (id && via) yield { id, via, span: prop.span };
  }
  for (const callback of app.callbacks) {
    if (callback.kind !== "clientside" || callback.origin !== "user" || callback.shared) continue;
    for (const lookup of app.scripts.elementLookups(callback))
      yield { id: lookup.id, via: "getElementById", span: lookup.locate() };
  }
}
