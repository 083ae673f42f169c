import { cachedByObject } from "../../base/cached.ts";
import { type Answer, yesIf } from "../../model/call.ts";
import type { Component } from "../../model/layout.ts";
import { optionsOf, type ValueSummary } from "../../model/value-summary.ts";
import type { Screens } from "../screens.ts";

/** Properties that change only when the user acts. */
const ACTIONS =
  /^(n_?clicks(_timestamp)?|n_submit|n_blur|submit_n_clicks|contents|clickData|cellClicked|active_cell)$/i;

/** Properties that the user, or the component itself, is known to change. */
const SETTINGS =
  /^(value|checked|on|date|start_date|end_date|active_tab|activeKey|active_page|hoverData|selectedData|relayoutData|selected_rows|selectedRows|n_intervals|pathname|search|hash)$/;

/** Properties that only a callback changes. */
const PASSIVE =
  /^(children|style|className|class_name|options|figure|disabled|id|columns|columnDefs|hidden|src|title|label)$/;

/** Those of them that a user can change too, where a graph or table is set up for it. */
const EDITABLE = /^(figure|columns|columnDefs)$/;

/** Components that keep their children mounted, but out of reach until they are opened. */
const ENCLOSURES = /Modal|Drawer|Offcanvas|Collapse|Popover|Popconfirm|Dialog|Toast|Fade|^Tab$|TabsPanel|Step/;

const STORE_PROPERTIES = ["data", "modified_timestamp"];
export const LOCATION_PROPERTIES = ["pathname", "href", "search", "hash"];

/** By component, the properties that it works out for itself, as it appears and whenever it is given others. */
const DERIVED: Readonly<Record<string, readonly string[]>> = {
  Location: LOCATION_PROPERTIES,
  Graph: ["relayoutData"],
  AgGrid: ["virtualRowData", "selectedRows", "columnState", "paginationInfo"],
  DataTable: ["virtual", "viewport"].flatMap((view) =>
    ["data", "indices", "row_ids", "selected_rows", "selected_row_ids"].map((part) => `derived_${view}_${part}`),
  ),
};

/** The properties that the component may set as it appears. */
export function mountPropertiesOf({ type }: Component): readonly string[] {
  return type === "Store" ? STORE_PROPERTIES : (DERIVED[type] ?? []);
}

/** The properties that the component may change by itself when this one changes. */
export function changesAlongWith({ type }: Component, property: string | undefined): readonly string[] {
  if (type === "Store") return property === "clear_data" ? ["data"] : [];
  // A value that is no longer among the options is cleared.
  if (type === "Dropdown") return property === "options" ? ["value"] : [];
  return isAction(property) || /Data$/.test(type === "Graph" ? (property ?? "") : "") ? [] : (DERIVED[type] ?? []);
}

export function isLink({ type, props }: Component): boolean {
  return type === "Link" || (type !== "Location" && props.has("href"));
}

const SWITCHES = ["disabled", "hidden", "style", "className", "class_name", "display"];

export function isAction(property: string | undefined): boolean {
  return ACTIONS.test(property ?? "");
}

/** Whether the property can change without a callback writing it. */
export function canChange({ type, props }: Component, property: string): Answer {
  // Another tab may write to the browser's storage.
  if (type === "Store") return props.has("storage_type") ? "unknown" : "no";
  if (PASSIVE.test(property)) return EDITABLE.test(property) ? "unknown" : "no";
  return yesIf(ACTIONS.test(property) || SETTINGS.test(property) || type === "Location");
}

/** Whether the user of an ordinary app can change the property on every screen that has the component. */
export function changesByItself(screens: Screens, component: Component, property: string): Answer {
  if (component.type === "Store" || PASSIVE.test(property)) return "no";
  return yesIf(canChange(component, property) === "yes" && isWithinReach(screens, component));
}

/** Whether the component sets the property as it appears, which `prevent_initial_call` does not hold back. */
export function changesOnMount({ type, props, openProps }: Component, property: string): Answer {
  if (type === "Location") return LOCATION_PROPERTIES.includes(property) ? "yes" : "no";
  if (DERIVED[type]?.includes(property)) return "unknown";
  if (type !== "Store" || !STORE_PROPERTIES.includes(property)) return "no";
  if (openProps || props.has("storage_type")) return "unknown";
  const data = props.get("data")?.value;
  if (!data) return "no";
  const options = optionsOf(data);
  if (property === "modified_timestamp") return "yes";
  const isNone = (value: ValueSummary): boolean => value.kind === "constant" && value.value === null;
  return options.some((value) => isNone(value) || value.kind === "unknown") ? yesIf(options.every(isNone)) : "no";
}

/** False when the component may be disabled or hidden just while using it would fail. */
function isWithinReach(screens: Screens, component: Component): boolean {
  if (component.type === "Location") return true;
  const mayBeOff = switchTests(screens);
  for (let each: Component | undefined = component; each; each = each.parent ?? screens.hostsOf(each.region)[0])
    if (mayBeOff(each)) return false;
  return true;
}

const switchTests = cachedByObject((screens: Screens) =>
  cachedByObject(
    (holder: Component): boolean =>
      ENCLOSURES.test(holder.type) ||
      SWITCHES.some((name) => screens.slots.of(holder, name).fillings.length > 0) ||
      SWITCHES.some((name) => isHiddenBy(name, holder.props.get(name)?.value)),
  ),
);

function isHiddenBy(name: string, value: ValueSummary | undefined): boolean {
  if (!value) return false;
  if (value.kind === "choice") return value.options.some(({ summary }) => isHiddenBy(name, summary));
  if (value.kind === "dict") return ["display", "visibility"].some((key) => isHiddenBy(key, value.entries.get(key)));
  if (name === "disabled" || name === "hidden") return value.kind !== "constant" || Boolean(value.value);
  return value.kind === "constant" && /(^|\s)(none|d-none|hidden)(\s|$)/.test(String(value.value));
}
