import type { ValueSummary } from "../model/value-summary.ts";
import type { Component } from "../model/layout.ts";
import type { Screens } from "./screens.ts";
import { cachedByObject } from "../base/cached.ts";

/** Properties that change only when the user acts. */
const ACTIONS =
  /^(n_?clicks(_timestamp)?|n_submit|n_blur|submit_n_clicks|contents|clickData|cellClicked|active_cell)$/i;

/** Properties that the user, or the component itself, is known to change. */
const SETTINGS =
  /^(value|checked|on|date|start_date|end_date|active_tab|activeKey|active_page|hoverData|selectedData|relayoutData|selected_rows|selectedRows|n_intervals|pathname|search|hash)$/;

/** Properties that only a callback changes. */
const PASSIVE =
  /^(children|style|className|class_name|options|figure|disabled|id|columns|columnDefs|hidden|src|title|label)$/;

/** Components that keep their children mounted, but out of reach until they are opened. */
const ENCLOSURES = /Modal|Drawer|Offcanvas|Collapse|Popover|Popconfirm|Dialog|Toast|Fade|^Tab$|TabsPanel|Step/;

const SWITCHES = ["disabled", "hidden", "style", "className", "class_name", "display"];

export function isAction(property: string | undefined): boolean {
  return ACTIONS.test(property ?? "");
}

/** Whether the property can change without a callback writing it. */
export function changesByItself(screens: Screens, component: Component, property: string): "yes" | "maybe" | "no" {
  if (component.type === "Store" || PASSIVE.test(property)) return "no";
  const isLive = ACTIONS.test(property) || SETTINGS.test(property) || component.type === "Location";
  return isLive && isWithinReach(screens, component) ? "yes" : "maybe";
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
