import type { App } from "../../model/app.ts";
import type { ValueSummary } from "../../model/value-summary.ts";

/** Whether a page template or a list of script URLs may name dash-relay's script. */
export function mayNameRuntime(summary: ValueSummary): boolean {
  switch (summary.kind) {
    case "constant":
      return typeof summary.value === "string" && /relay[^\s"'<>]*\.js|dashRelay/i.test(summary.value);
    case "list":
    case "tuple":
      return !summary.exact || summary.items.some(mayNameRuntime);
    case "dict":
      return !summary.exact || [...summary.entries.values()].some(mayNameRuntime);
    case "choice":
      return summary.options.some((option) => mayNameRuntime(option.summary));
    default:
      return true;
  }
}

/** Whether the page may get dash-relay's script without `install()`: from assets, a CDN or its own template. */
export function mayLoadRuntime(app: App): boolean {
  const settings = [
    app.assignments.findLast(({ name }) => name === "index_string") ?? app.options.get("index_string"),
    app.options.get("external_scripts"),
    ...app.assignments.filter(({ name }) => name === "config.external_scripts"),
  ];
  return settings.some((it) => it && mayNameRuntime(it.value)) || app.scripts.mentions("__dashRelayInstalled");
}
