import type { App } from "../../model/app.ts";
import type { Component } from "../../model/layout.ts";
import type { Flag, ValueSummary } from "../../model/value-summary.ts";
import type { Span } from "../../text/source.ts";
import { fixedValue, fixedFlag } from "./layout-values.ts";

/** What a control offers to choose from. */
export interface Options {
  readonly values: readonly (string | number | boolean)[];
  /** The property that holds the choice. */
  readonly property: string;
  /** The choice is a list. */
  readonly isMultiple: Flag;
  readonly noun: "option" | "tab";
  readonly span: Span;
}

const DBC = "dash_bootstrap_components";
const DMC = "dash_mantine_components";

/** The property with the options, by library and class. Those that also take free text are left out. */
const LISTS: ReadonlyMap<string, { readonly list: string; readonly isMultiple?: true }> = new Map([
  ["dash.dcc.Dropdown", { list: "options" }],
  ["dash.dcc.RadioItems", { list: "options" }],
  ["dash.dcc.Checklist", { list: "options", isMultiple: true }],
  [`${DBC}.Select`, { list: "options" }],
  [`${DBC}.RadioItems`, { list: "options" }],
  [`${DBC}.Checklist`, { list: "options", isMultiple: true }],
  [`${DMC}.Select`, { list: "data" }],
  [`${DMC}.SegmentedControl`, { list: "data" }],
  [`${DMC}.MultiSelect`, { list: "data", isMultiple: true }],
]);

const TABS: ReadonlyMap<string, { readonly property: string; readonly name: string }> = new Map([
  ["dash.dcc.Tabs", { property: "value", name: "value" }],
  [`${DBC}.Tabs`, { property: "active_tab", name: "tab_id" }],
]);

type OptionValue = Options["values"][number];

function constantsOf(values: readonly (ValueSummary | undefined)[]): OptionValue[] | undefined {
  const constants = values.flatMap((value) => (value?.kind === "constant" && value.value !== null ? value.value : []));
  return constants.length === values.length && constants.length > 0 ? constants : undefined;
}

function listedValues(options: ValueSummary | undefined): OptionValue[] | undefined {
  if (options?.kind === "dict")
    return options.exact && options.entries.size > 0 ? [...options.entries.keys()] : undefined;
  if ((options?.kind !== "list" && options?.kind !== "tuple") || !options.exact) return undefined;
  return constantsOf(options.items.map((item) => (item.kind === "dict" ? item.entries.get("value") : item)));
}

function tabValues(app: App, tabs: Component, name: string): OptionValue[] | undefined {
  const children = fixedValue(app, tabs, "children");
  if ((children?.kind !== "list" && children?.kind !== "tuple") || !children.exact) return undefined;
  const inside = tabs.region.components.filter(({ parent, slot }) => parent === tabs && slot === "children");
  return inside.length === children.items.length
    ? constantsOf(inside.map((tab) => fixedValue(app, tab, name)))
    : undefined;
}

/** `undefined` unless all are known, and nothing changes them. */
export function offeredBy(app: App, component: Component): Options | undefined {
  const kind = `${component.library}.${component.type}`;
  const [tabs, control] = [TABS.get(kind), LISTS.get(kind)];
  if (tabs) {
    const values = tabValues(app, component, tabs.name);
    return values && { values, property: tabs.property, isMultiple: false, noun: "tab", span: component.span };
  }
  if (!control || component.props.has("creatable")) return undefined;
  const values = listedValues(fixedValue(app, component, control.list));
  const span = component.props.get(control.list)?.span ?? component.span;
  const isMultiple = control.isMultiple ?? fixedFlag(app, component, "multi");
  return values && { values, property: "value", isMultiple, noun: "option", span };
}
