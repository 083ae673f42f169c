import { posix } from "node:path";
import { suggestion, UsageError } from "../../base/usage-error.ts";
import type { App } from "../../model/app.ts";
import type { Page } from "../../model/layout.ts";
import type { AppGraph } from "./build.ts";
import { focusOn, keepWiring } from "./filter.ts";
import { DIRECTIONS } from "./flow.ts";
import { findFocus, focusNames } from "./focus.ts";
import { defaultGrouping, type Drawing, type GroupBy } from "./groups.ts";
import { pageName } from "./pages.ts";

export interface GraphFilters {
  /** An entry file, an app's variable, or `file:variable`. */
  readonly app?: string;
  /** Paths or modules of Dash Pages. */
  readonly page?: readonly string[];
  /** Ids, `id.property` names, callbacks or actions. */
  readonly focus?: readonly string[];
  /** How many callbacks away from the focus to go; without it, all the way. */
  readonly depth?: number;
  readonly upstream?: boolean;
  readonly downstream?: boolean;
}

const MAX_LISTED = 8;

export function listed(names: readonly string[]): string {
  const rest = names.length - MAX_LISTED;
  return names.slice(0, MAX_LISTED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** What `--app` takes. */
export function appName({ entry, span, name }: App): string {
  return entry && name !== "" ? `${entry.name}:${name}` : (entry ?? span.file).name;
}

export function drawingOf({ app, graph }: AppGraph, groupBy: GroupBy | undefined): Drawing {
  const title =
    app.entry && !["app", ""].includes(app.name)
      ? `${app.name} in ${app.entry.name}`
      : (app.entry ?? app.span.file).name;
  return { title, graph, groupBy: groupBy ?? defaultGrouping(graph) };
}

export function selectApps(apps: readonly App[], wanted: string | undefined): readonly App[] {
  if (wanted === undefined) return apps;
  const path = posix.normalize(wanted.replaceAll("\\", "/")).replace(/\/$/, "");
  const namesOf = (app: App): string[] => [appName(app), (app.entry ?? app.span.file).name, app.entry?.path ?? ""];
  const tests = [
    (app: App) => namesOf(app).includes(path),
    (app: App) => app.name === wanted,
    (app: App) => namesOf(app).some((name) => `/${name}`.endsWith(`/${path}`)),
    (app: App) => `/${appName(app)}`.includes(`/${path}/`),
  ];
  const found = tests.map((test) => apps.filter(test)).find((matches) => matches.length > 0);
  if (found) return found;
  const names = apps.map(appName);
  const known = names.length > 0 ? `The apps are ${listed(names)}.` : "No Dash app was found.";
  throw new UsageError(`--app: there is no app \`${wanted}\`. ${suggestion(wanted, names, known)}`);
}

export function isPageNamed(page: Page, name: string): boolean {
  const paths = [page.path, page.pathTemplate].flatMap((path) => path ?? []);
  const bare = (path: string): string => path.replace(/^\/|\/$/g, "");
  return (
    paths.some((path) => bare(path) === bare(name)) ||
    `.${page.module}`.endsWith(`.${name}`) ||
    page.span.file.name === name
  );
}

function cutToPages(graphs: readonly AppGraph[], wanted: readonly string[]): AppGraph[] {
  const all = graphs.flatMap(({ app }) => app.pages);
  const missing = wanted.find((name) => !all.some((page) => isPageNamed(page, name)));
  if (missing !== undefined) {
    const names = [...new Set(all.map(pageName))].sort();
    const known = names.length > 0 ? `The pages are ${listed(names)}.` : "No Dash Pages were found; try --focus.";
    throw new UsageError(`--page: there is no page \`${missing}\`. ${suggestion(missing, names, known)}`);
  }
  return graphs.flatMap((built) => {
    const names = built.app.pages.filter((page) => wanted.some((name) => isPageNamed(page, name))).map(pageName);
    if (names.length === 0) return [];
    return { ...built, graph: keepWiring(built.graph, ({ pages }) => pages.some((page) => names.includes(page))) };
  });
}

function cutToFocus(graphs: readonly AppGraph[], wanted: readonly string[], filters: GraphFilters): AppGraph[] {
  const missing = wanted.find((name) => graphs.every((built) => findFocus(built.graph, name).length === 0));
  if (missing !== undefined) {
    const where = filters.page?.length ? " on that page" : "";
    const help = suggestion(
      missing,
      graphs.flatMap(({ graph }) => focusNames(graph)),
      "The graph has only the ids that a callback uses.",
    );
    throw new UsageError(`--focus: no id, callback or action${where} is named \`${missing}\`. ${help}`);
  }
  const asked = DIRECTIONS.filter((direction) => filters[direction]);
  return graphs.flatMap((built) => {
    const starts = wanted.flatMap((name) => findFocus(built.graph, name));
    if (starts.length === 0) return [];
    return {
      ...built,
      graph: focusOn(built.graph, starts, asked.length > 0 ? asked : DIRECTIONS, filters.depth ?? Infinity),
    };
  });
}

export function checkFilters({ focus = [], depth, upstream, downstream }: GraphFilters): void {
  if (depth !== undefined && !(Number.isInteger(depth) && depth >= 0))
    throw new UsageError("--depth must be a whole number, 0 or more.");
  const needsFocus = depth !== undefined ? "--depth" : upstream ? "--upstream" : downstream ? "--downstream" : "";
  if (needsFocus && focus.length === 0) throw new UsageError(`${needsFocus} needs --focus, to say where to start.`);
}

/** Cuts each graph down to the pages and the focus. An app that has none of them is left out. */
export function applyFilters(graphs: readonly AppGraph[], filters: GraphFilters): readonly AppGraph[] {
  const onPages = filters.page?.length ? cutToPages(graphs, filters.page) : graphs;
  return filters.focus?.length ? cutToFocus(onPages, filters.focus, filters) : onPages;
}
