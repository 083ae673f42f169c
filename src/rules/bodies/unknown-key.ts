import { nearMisses } from "../../base/near-miss.ts";
import type { App } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { componentsIn, type Component } from "../../model/layout.ts";
import type { Crash } from "../../model/trial.ts";
import { NONE, type ValueSummary } from "../../model/value-summary.ts";
import { failedCalls, type FailedCall } from "../../queries/values/crashes.ts";
import { writesTo, fixedValue } from "../../queries/values/layout-values.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";
import { sourceName, failedCallFinding } from "./failed-call.ts";

export const unknownKey: Rule = {
  name: "unknown-key",
  level: "warning",
  summary: "A key is looked up that is not there",
  *checkApp(app, { scenarios }): Iterable<Finding> {
    for (const call of failedCalls(app, scenarios, "key")) yield report(app, call);
    for (const component of componentsIn(app.regions)) yield* emptyColumns(app, component);
  },
};

function messageFor(call: FailedCall): string {
  const { crash, occurrence } = call;
  const { lookUp } = crash;
  const name = sourceName(call);
  if (!lookUp) return `The trigger is a string here ${occurrence.occasion}, and has no keys`;
  if (lookUp.isGivenKey)
    return `The key \`${lookUp.key}\`, which ${name} gives ${occurrence.occasion}, is not in this dict`;
  if (occurrence.complete.has(crash.source)) return `Nothing gives ${name} the key \`${lookUp.key}\``;
  return `${name.replace(/^t/, "T")} has no key \`${lookUp.key}\` ${occurrence.occasion}`;
}

function helpFor({ key, known }: NonNullable<Crash["lookUp"]>): string {
  if (known.includes(key.slice(1, -1)))
    return "JSON turns the keys of a dict into text. Convert it back, or use text as keys.";
  const near = nearMisses(key, known);
  if (near.length > 0) return `Did you mean ${listed(near, "or")}?`;
  return `${known.length > 0 ? `It has ${listed(known)}. ` : ""}Add the key, or test for it first.`;
}

function report(app: App, call: FailedCall): Finding {
  const { lookUp } = call.crash;
  const finding = failedCallFinding(app, call);
  return {
    ...finding,
    names: [...finding.names, ...(lookUp ? [lookUp.key] : [])],
    message: messageFor(call),
    help: lookUp ? helpFor(lookUp) : "Test which Input it is first, as with `isinstance(ctx.triggered_id, dict)`.",
  };
}

/** A column with one of these need not show a key of the rows. */
const OWN_CONTENT =
  /^(value(Getter|Formatter|Setter)|cellRenderer.*|checkboxSelection|editable|rowDrag|hide|type|cellEditor)$/;

function exactItems(value: ValueSummary | undefined): ReadonlyMap<string, ValueSummary>[] | undefined {
  if (value?.kind !== "list" || !value.exact) return undefined;
  const dicts = value.items.flatMap((item) => (item.kind === "dict" && item.exact ? item.entries : []));
  return dicts.length === value.items.length ? dicts : undefined;
}

function* emptyColumns(app: App, grid: Component): Iterable<Finding> {
  if (grid.library !== "dash_ag_grid" || grid.type !== "AgGrid" || writesTo(app, grid, "rowTransaction").length > 0)
    return;
  const [rows, columns] = ["rowData", "columnDefs"].map((name) => exactItems(fixedValue(app, grid, name)));
  const usual = fixedValue(app, grid, "defaultColDef");
  const shared = usual === NONE ? [] : usual?.kind === "dict" && usual.exact ? [...usual.entries.keys()] : undefined;
  if (!rows?.length || !columns || !shared) return;
  const keys = new Set(rows.flatMap((row) => [...row.keys()]));
  for (const column of columns) {
    const field = column.get("field");
    if (field?.kind !== "constant" || typeof field.value !== "string" || !/^[^.]+$/.test(field.value)) continue;
    if (keys.has(field.value) || [...shared, ...column.keys()].some((key) => OWN_CONTENT.test(key))) continue;
    const near = nearMisses(field.value, keys);
    yield {
      span: grid.props.get("columnDefs")?.span ?? grid.span,
      message: `No row of the grid has the key \`${field.value}\``,
      consequence: "The column stays empty.",
      help: near.length > 0 ? `Did you mean ${listed(near, "or")}?` : `The rows have ${listed(keys)}.`,
      names: [field.value],
    };
  }
}
