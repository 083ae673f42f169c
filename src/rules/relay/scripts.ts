import type { App } from "../../model/app.ts";
import type { Datum } from "../../model/value-summary.ts";

/** Whether a page template or a list of script URLs may name dash-relay's script. */
export function mayNameRuntime(datum: Datum): boolean {
  switch (datum.kind) {
    case "constant":
      return typeof datum.value === "string" && /relay[^\s"'<>]*\.js|dashRelay/i.test(datum.value);
    case "list":
    case "tuple":
      return !datum.exact || datum.items.some(mayNameRuntime);
    case "dict":
      return !datum.exact || [...datum.entries.values()].some(mayNameRuntime);
    case "choice":
      return datum.options.some((option) => mayNameRuntime(option.datum));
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
