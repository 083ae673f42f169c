import type { Finding } from "../../model/diagnostic.ts";
import type { App } from "../../model/app.ts";
import { componentsIn } from "../../model/layout.ts";
import { isSequence, type ValueSummary } from "../../model/value-summary.ts";
import { isRendered, screensOf } from "../../queries/screens.ts";
import { listed } from "../wording.ts";

function textAt(column: ValueSummary, key: string): string | undefined {
  const value = column.kind === "dict" ? column.entries.get(key) : undefined;
  return value?.kind === "constant" && typeof value.value === "string" ? value.value : undefined;
}

/** A `DataTable` shows the `dropdown` of a column only if the column asks for one, which no type says. */
export function* ignoredDropdowns(app: App): Iterable<Finding> {
  for (const { library, type, id, props } of componentsIn(app.regions.filter(isRendered))) {
    if (type !== "DataTable" || library !== "dash.dash_table") continue;
    const [dropdown, columns] = [props.get("dropdown"), props.get("columns")];
    if (dropdown?.value.kind !== "dict" || !columns || !isSequence(columns.value)) continue;
    if (id && screensOf(app).slots.writes.near(id, "columns").length > 0) continue;
    const { entries } = dropdown.value;
    const plain = columns.value.items.filter(
      (column) => column.kind === "dict" && column.exact && !column.entries.has("presentation"),
    );
    const names = plain.flatMap((column) => textAt(column, "id") ?? []).filter((name) => entries.has(name));
    if (names.length === 0) continue;
    yield {
      span: dropdown.span,
      severity: "warning",
      message: `The table ignores the \`dropdown\` for ${listed(names)}`,
      consequence: "The cells stay plain text.",
      help: 'Add `"presentation": "dropdown"` to the column.',
      names: ["dropdown", ...names],
      related: [{ span: columns.span, message: "the columns" }],
    };
  }
}
