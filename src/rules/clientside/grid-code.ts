import { outerApps } from "../../queries/outer-apps.ts";
import type { Project } from "../../analyze/project.ts";
import { cachedByObject } from "../../base/cached.ts";
import { groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { componentsIn } from "../../model/layout.ts";
import { type ValueSummary, optionsOf } from "../../model/value-summary.ts";
import { type Span, spanKey } from "../../text/source.ts";
import { whereSpelt } from "../where-spelt.ts";

/** A string in a grid's properties that dash-ag-grid runs, or takes for the name of a component. */
interface GridString {
  readonly kind: "code" | "component";
  readonly text: string;
  readonly prop: Span;
}

const OPTION_PROPERTIES =
  /^(columnDefs|defaultColDef|dashGridOptions|getRowStyle|rowClassRules|detailCellRendererParams)$/;
const COMPONENT_KEYS = /^(cellRenderer|cellEditor|(tooltip|header|loadingOverlay|noRowsOverlay)Component)$/;
/** What the app passes to its own components under these keys means what those make of it. */
const OWN_PARAMETERS = /^(context|\w+ComponentParams)$/;

const BUILT_IN_NAMES = /^(params|d3|Math|Number|log|agGrid|dash_clientside|theme[A-Z]\w+|setGridProps|setEventData)$/;
const BUILT_IN_COMPONENTS = /^(ag[A-Z]\w*|markdown|rowMenu)$/;

function* stringsIn(summary: ValueSummary, key: string, parent: string): Iterable<Omit<GridString, "prop">> {
  for (const value of optionsOf(summary)) {
    if (value.kind === "list" || value.kind === "tuple")
      for (const item of value.items) yield* stringsIn(item, "", key);
    if (value.kind === "dict" && !OWN_PARAMETERS.test(key))
      for (const [inner, item] of value.entries) yield* stringsIn(item, inner, key || parent);
    if (value.kind !== "constant" || typeof value.value !== "string") continue;
    const isCode =
      key === "function" || parent.endsWith("ClassRules") || (key === "condition" && parent === "styleConditions");
    if (isCode) yield { kind: "code", text: value.value };
    else if (COMPONENT_KEYS.test(key) && /^[\w$]+$/.test(value.value)) yield { kind: "component", text: value.value };
  }
}

const gridStringsOf = cachedByObject((app: App): GridString[] => {
  const grids = componentsIn(app.regions.filter(({ source }) => source.kind !== "unplaced" || !app.entry)).filter(
    ({ library, type }) => library === "dash_ag_grid" && type === "AgGrid",
  );
  const all = grids
    .flatMap(({ props }) => [...props])
    .filter(([name]) => OPTION_PROPERTIES.test(name))
    .flatMap(([name, { value, span }]) =>
      Array.from(stringsIn(value, name, ""), (found) => ({ ...found, prop: span })),
    );
  return groupBy(all, ({ kind, text, prop }) => `${kind} ${text} ${spanKey(prop)}`).map(([first]) => first);
});

export function* gridSyntaxErrors(app: App, { index }: Project): Iterable<Finding> {
  for (const { kind, text, prop } of gridStringsOf(app)) {
    const { failure } = kind === "code" ? app.scripts.readGridCode(text) : {};
    if (failure === undefined) continue;
    yield {
      span: whereSpelt(index, app, text, prop),
      message: `This function of a grid does not parse: ${failure}`,
      consequence: "The grid does without it, and says so only in the browser's console.",
      help: "Write one expression, without `return`. Longer code goes in `window.dashAgGridFunctions`, in an asset.",
      names: [text],
    };
  }
}

export function* unknownGridFunctions(app: App, project: Project): Iterable<Finding> {
  const { index } = project;
  const mayDefine = (table: string, name: string): boolean =>
    app.scripts.mayDefine(table, name) || outerApps(project, app).some(({ scripts }) => scripts.mayDefine(table, name));
  const strings = gridStringsOf(app);
  // `components` in the grid's options gives further names to what scripts define.
  const hasAliases = (): boolean => app.files.some(({ text }) => /["']components["']\s*:/.test(text));
  for (const { kind, text, prop } of strings) {
    const isCode = kind === "code";
    const table = isCode ? "dashAgGridFunctions" : "dashAgGridComponentFunctions";
    for (const name of isCode ? app.scripts.readGridCode(text).names : [text]) {
      if ((isCode ? BUILT_IN_NAMES : BUILT_IN_COMPONENTS).test(name) || mayDefine(table, name)) continue;
      if (!isCode && hasAliases()) continue;
      yield {
        span: whereSpelt(index, app, text, prop),
        // Without a conversion the grid shows the value as it is, which may well be what was meant.
        severity: name === "String" ? "warning" : "error",
        message: `No asset defines the grid's ${isCode ? "function" : "component"} \`${name}\``,
        consequence: isCode
          ? "The expression gives `undefined` there, without an error. It sees none of the page's globals."
          : "The grid does without it.",
        help: `Define \`window.${table}.${name}\` in a \`.js\` file in the app's assets folder.`,
        names: [`${table}.${name}`],
        cause: `${table}.${name} ${app.assetsFolder}`,
      };
    }
  }
}
