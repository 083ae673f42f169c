import { LIMITS } from "../../base/limits.ts";
import type { App } from "../../model/app.ts";
import { isCount } from "../../model/callback.ts";
import type { Component } from "../../model/layout.ts";
import { NONE, type ValueSummary } from "../../model/value-summary.ts";
import { fixedValue, builtValue, ANY, fixedFlag } from "./layout-values.ts";
import { offeredBy } from "./options.ts";

/** A value that the user can give a property. */
export interface UserValue {
  readonly value: ValueSummary;
  /** What they do for it, such as "clears". */
  readonly deed: string;
}

function constant(value: string | number | boolean | null): ValueSummary {
  return { kind: "constant", value };
}

function listOf(...items: ValueSummary[]): ValueSummary {
  return { kind: "list", items, exact: true };
}

function dictOf(entries: Record<string, ValueSummary>): ValueSummary {
  return { kind: "dict", entries: new Map(Object.entries(entries)), exact: true };
}

const TEXT_BOXES = /^(dash\.dcc|dash_bootstrap_components)\.(Input|Textarea)$|^dash_mantine_components\.TextInput$/;
const TEXT_TYPES = [null, "text", "search", "email", "password", "tel", "url"];

function typedValues(app: App, component: Component): UserValue[] {
  const type = fixedValue(app, component, "type");
  if (type?.kind !== "constant") return [];
  const first = builtValue(component, "value");
  if (TEXT_TYPES.some((each) => each === type.value)) {
    const isText = first?.kind === "constant" && typeof first.value === "string" && first.value !== "";
    return [{ value: isText ? first : constant("1"), deed: "types in" }];
  }
  return type.value === "number"
    ? [
        { value: ANY, deed: "types in" },
        { value: NONE, deed: "empties" },
      ]
    : [];
}

function chosenValues(app: App, component: Component): UserValue[] {
  const options = offeredBy(app, component);
  const isDropdown = component.library === "dash.dcc" && component.type === "Dropdown";
  const isMultiple = options?.isMultiple ?? fixedFlag(app, component, "multi");
  if (isMultiple === "unknown") return [];
  // A native `<select>` gives text, whatever its options are.
  const isNative = component.library === "dash_bootstrap_components" && component.type === "Select";
  const picks = (options?.values.slice(0, LIMITS.trialChoices) ?? []).map((value) => ({
    value: isMultiple ? listOf(constant(value)) : constant(isNative ? String(value) : value),
    deed: `picks ${JSON.stringify(value)} in`,
  }));
  if (!isDropdown) return picks;
  const unknownPick: UserValue = {
    value: isMultiple ? { kind: "list", items: [], exact: false } : ANY,
    deed: "picks from",
  };
  const canBeCleared = !isMultiple && fixedFlag(app, component, "clearable", true) === true;
  return [...(picks.length > 0 ? picks : [unknownPick]), ...(canBeCleared ? [{ value: NONE, deed: "clears" }] : [])];
}

/** Values that stand for what the user can make of the property, an ordinary one first. None where that is not known. */
export function userValuesOf(app: App, component: Component, property: string): UserValue[] {
  const { library, type } = component;
  if (isCount(property)) return [{ value: constant(1), deed: property.endsWith("licks") ? "clicks" : "uses" }];
  if (library === "dash.dcc" && type === "Graph") {
    // Only a zoom or a pan gives the ranges of the axes.
    if (property === "relayoutData")
      return [
        { value: ANY, deed: "zooms in" },
        { value: dictOf({ dragmode: constant("pan") }), deed: "picks the pan tool of" },
      ];
    return property === "clickData" ? [{ value: dictOf({ points: ANY, timestamp: ANY }), deed: "clicks" }] : [];
  }
  const isBox = TEXT_BOXES.test(`${library}.${type}`);
  if (isBox) return property === "value" ? typedValues(app, component) : [];
  return property === (offeredBy(app, component)?.property ?? "value") ? chosenValues(app, component) : [];
}
