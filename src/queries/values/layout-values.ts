import { ALWAYS } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import type { Component } from "../../model/layout.ts";
import { valuesByOutput } from "../../model/results.ts";
import { type ValueSummary, type Flag, optionsOf, NONE } from "../../model/value-summary.ts";
import { isAction } from "../firing/user-events.ts";
import { screensOf } from "../screens.ts";
import { isScripted, type Write } from "../writes.ts";

/** Stands for a value of which nothing is known. */
export const ANY: ValueSummary = { kind: "object", type: "object" };

/** The callbacks and handlers that may set the property. */
export function writesTo(app: App, { id }: Component, property: string): Write[] {
  return id
    ? screensOf(app)
        .slots.writes.near(id, property)
        .map(({ write }) => write)
    : [];
}

/** What the layout gives the property: `None` for nothing, and `undefined` where that is not known. */
export function builtValue({ props, openProps, subclass }: Component, property: string): ValueSummary | undefined {
  const given = props.get(property);
  if (!given) return openProps || subclass !== undefined ? undefined : NONE;
  return given.when === ALWAYS && given.value.kind !== "choice" ? given.value : undefined;
}

/** The same, where nothing else sets it. */
export function fixedValue(app: App, component: Component, property: string): ValueSummary | undefined {
  const { id } = component;
  const mayBeSet = id && (app.hiddenWiring.length > 0 || !app.entry || isScripted(app, id));
  return mayBeSet || writesTo(app, component, property).length > 0 ? undefined : builtValue(component, property);
}

export function fixedFlag(app: App, component: Component, property: string, usual = false): Flag {
  const value = fixedValue(app, component, property);
  return value?.kind === "constant" ? Boolean(value.value ?? usual) : "unknown";
}

/** Properties that stay unset until the user acts. Others, a component may fill in as it appears. */
const UNSET_AT_FIRST = /^(hoverData|selectedData|filename|tapNode(Data)?|tapEdge(Data)?)$/;
const UNSET_VALUES =
  /^(dash\.dcc\.(Dropdown|Input|Textarea|Checklist|RadioItems)|dash_bootstrap_components\.(Input|Textarea|Select|RadioItems))$/;

/** What a callback gets for the property when the component has just appeared, on a first visit. */
export function firstValue(component: Component, property: string): ValueSummary | undefined {
  const { library, type } = component;
  const value = builtValue(component, property);
  if (type === "Location" || property === "relayoutData") return undefined;
  if (component.props.has(property)) return value;
  const staysUnset =
    isAction(property) ||
    UNSET_AT_FIRST.test(property) ||
    (property === "value" && UNSET_VALUES.test(`${library}.${type}`)) ||
    (property === "data" && type === "Store");
  return staysUnset ? value : undefined;
}

/** A dict with every key that any of the values has. `undefined` unless each is `None` or a dict whose keys are all known. */
export function withAllKeys(values: readonly (ValueSummary | undefined)[]): ValueSummary | undefined {
  const given = values
    .flatMap((value) => (value ? optionsOf(value) : [ANY]))
    .filter((value) => value.kind !== "no-update" && !(value.kind === "constant" && value.value === null));
  const dicts = given.flatMap((value) => (value.kind === "dict" && value.exact ? value.entries : []));
  if (dicts.length === 0 || dicts.length < given.length) return undefined;
  const keys = new Set(dicts.flatMap((entries) => [...entries.keys()]));
  const joined = (key: string): ValueSummary => withAllKeys(dicts.flatMap((entries) => entries.get(key) ?? [])) ?? ANY;
  return { kind: "dict", entries: new Map([...keys].map((key) => [key, joined(key)])), exact: true };
}

/** All that a store is ever given, as one dict. */
export function storedKeys(app: App, store: Component): ValueSummary | undefined {
  if (!store.id || app.hiddenWiring.length > 0 || isScripted(app, store.id)) return undefined;
  const written = writesTo(app, store, "data").flatMap(({ writer, output }) => {
    const values = valuesByOutput(writer).get(output) ?? [];
    return values.length > 0 ? values.map(({ value }) => value) : [undefined];
  });
  return withAllKeys([builtValue(store, "data"), ...written]);
}
