import type { Project } from "../../analyze/project.ts";
import { UsageError } from "../../base/usage-error.ts";
import type { App } from "../../model/app.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { type AppGraph, buildGraph } from "../../queries/graph/build.ts";
import { type Collapse, collapseGraph, COLLAPSES } from "../../queries/graph/collapse.ts";
import { markFindings } from "../../queries/graph/findings.ts";
import { countCallbacks } from "../../queries/graph/graph.ts";
import { type GroupBy, GROUPINGS } from "../../queries/graph/groups.ts";
import {
  applyFilters,
  appName,
  checkFilters,
  drawingOf,
  type GraphFilters,
  listed,
  selectApps,
} from "../../queries/graph/select.ts";
import { formatDot } from "./dot.ts";
import { formatFilteredJson, formatJson } from "./json.ts";
import { exceedsMermaidLimits, formatMermaid } from "./mermaid.ts";

export const GRAPH_FORMATS = ["mermaid", "dot", "svg", "html", "json"] as const;
export type GraphFormat = (typeof GRAPH_FORMATS)[number];

export interface GraphOptions extends GraphFilters {
  /** By default `mermaid`. */
  readonly format?: GraphFormat;
  readonly collapse?: Collapse;
  /** By default `page` where the app has pages with callbacks, else `file`. */
  readonly groupBy?: GroupBy;
  /** Also draw the callbacks that Pages, dash-relay or a framework add. */
  readonly showLibrary?: boolean;
  /** The findings to mark. */
  readonly diagnostics?: readonly Diagnostic[];
}

export interface GraphResult {
  readonly text: string;
  /** What the reader should know about it, such as which of several apps was drawn. */
  readonly notes: readonly string[];
}

const NO_APP = "No Dash app or callback was found.";

export function checkGraphOptions(options: GraphOptions): void {
  const choices = { format: GRAPH_FORMATS, collapse: COLLAPSES, groupBy: GROUPINGS };
  for (const [name, allowed] of Object.entries<readonly string[]>(choices)) {
    const value = options[name as keyof typeof choices];
    if (value !== undefined && !allowed.includes(value))
      throw new UsageError(`${name} must be one of ${allowed.join(", ")}, not \`${value}\`.`);
  }
  checkFilters(options);
}

function graphsOf(apps: readonly App[], options: GraphOptions): readonly AppGraph[] {
  return applyFilters(
    apps.map((app) => buildGraph(app, options.showLibrary === true)),
    options,
  );
}

/** Apps that have an entry come first, and of those the one with the most callbacks. */
function byImportance(graphs: readonly AppGraph[]): AppGraph[] {
  const standing = ({ app, graph }: AppGraph): number => (graph.nodes.length === 0 ? 0 : app.entry ? 2 : 1);
  return graphs.toSorted((a, b) => standing(b) - standing(a) || countCallbacks(b.graph) - countCallbacks(a.graph));
}

function notesOn(drawn: readonly AppGraph[], skipped: readonly AppGraph[], appCount: number): string[] {
  const names = (graphs: readonly AppGraph[]): string => listed(graphs.map(({ app }) => appName(app)));
  const notes = [
    appCount > 1 &&
      `Drew ${drawn.length === appCount ? "all" : `${drawn.length} of`} ${appCount} apps: ${names(drawn)}.`,
    drawn.length > 1 && "Pick one in the page's menu, or with --app NAME.",
    skipped.length > 0 && `Pick another with --app NAME, or get all with --format html: ${names(skipped)}.`,
    drawn.every(({ graph }) => graph.nodes.length === 0) && "There are no callbacks to draw.",
    drawn.some(({ app }) => app.hiddenWiring.length > 0) &&
      "Some code could not be followed, so callbacks may be missing: see `relay-lint check --show-unresolved`.",
  ];
  return notes.filter((note) => note !== false);
}

function isCut({ page = [], focus = [] }: GraphFilters): boolean {
  return page.length + focus.length > 0;
}

function json(apps: readonly App[], options: GraphOptions): GraphResult {
  const text =
    isCut(options) || options.collapse
      ? formatFilteredJson(graphsOf(apps, options), options.collapse)
      : formatJson(apps);
  return { text, notes: apps.length === 0 ? [NO_APP] : [] };
}

async function picture(built: AppGraph, { format, collapse, groupBy }: GraphOptions): Promise<GraphResult> {
  const drawing = { ...drawingOf(built, groupBy), graph: collapseGraph(built.graph, collapse) };
  if (format === "dot") return { text: formatDot(drawing), notes: [] };
  if (format === "svg") return { text: await (await import("./svg.ts")).formatSvg(drawing), notes: [] };
  const text = formatMermaid(drawing);
  const advice =
    "This is more than Mermaid draws by default. Cut it with --page, --focus or --collapse, or use -o graph.html.";
  return { text, notes: exceedsMermaidLimits(drawing, text) ? [advice] : [] };
}

/** The callback graph as text. `json` and `html` hold every app, the other formats one. Bad options throw a `UsageError`. */
export async function drawGraph(project: Pick<Project, "apps">, options: GraphOptions = {}): Promise<GraphResult> {
  checkGraphOptions(options);
  const apps = selectApps(project.apps, options.app);
  if (options.format === "json") return json(apps, options);
  const graphs = byImportance(graphsOf(apps, options));
  const count = options.format === "html" ? graphs.length : 1;
  const drawn = graphs
    .slice(0, count)
    .map((built) => markFindings(built, options.diagnostics ?? [], project.apps.indexOf(built.app)));
  const [first] = drawn;
  if (!first) return { text: "", notes: [NO_APP] };
  const notes = notesOn(drawn, graphs.slice(count), apps.length);
  if (options.format === "html")
    return { text: (await import("./html.ts")).formatHtml(drawn, { ...options, isCut: isCut(options) }), notes };
  const result = await picture(first, options);
  return { text: result.text, notes: [...notes, ...result.notes] };
}
