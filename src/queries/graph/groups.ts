import { addTo, groupsByKey } from "../../base/grouping.ts";
import { type CallbackGraph, type GraphNode, isCallback, UNKNOWN_PAGE } from "./graph.ts";
import { keyFor } from "./keys.ts";

export const GROUPINGS = ["page", "file", "none"] as const;
export type GroupBy = (typeof GROUPINGS)[number];

/** What a format is given to draw. */
export interface Drawing {
  readonly title: string;
  readonly graph: CallbackGraph;
  readonly groupBy: GroupBy;
}

export interface Group {
  readonly label: string;
  readonly nodes: readonly GraphNode[];
}

const MAX_NAMED_PAGES = 3;

export function defaultGrouping(graph: CallbackGraph): GroupBy {
  return graph.nodes.some((node) => isCallback(node) && node.pages.some((page) => page !== UNKNOWN_PAGE))
    ? "page"
    : "file";
}

export function groupKey(label: string): string {
  return keyFor("group", label.slice(label.lastIndexOf("/") + 1), [label]);
}

export function pageLabel(page: string): string {
  return `page ${page}`;
}

function groupLabel({ file, pages }: GraphNode, by: GroupBy): string {
  if (by === "none") return "all callbacks";
  if (by === "file") return file ?? "no file";
  const rest = pages.length > MAX_NAMED_PAGES ? ` and ${pages.length - MAX_NAMED_PAGES} more` : "";
  if (pages.length > 1) return `pages ${pages.slice(0, MAX_NAMED_PAGES).join(", ")}${rest}`;
  return pages[0] === undefined ? "app shell" : pageLabel(pages[0]);
}

function sorted(buckets: Map<string, GraphNode[]>): Group[] {
  return [...buckets].map(([label, nodes]) => ({ label, nodes })).sort((a, b) => (a.label < b.label ? -1 : 1));
}

/** The callbacks of each page or file. */
export function callbackGroups(graph: CallbackGraph, by: GroupBy): Group[] {
  return sorted(groupsByKey(graph.nodes.filter(isCallback), (node) => groupLabel(node, by)));
}

/** As `callbackGroups`, but a callback that several pages share is in the group of each. */
export function overlappingGroups(graph: CallbackGraph, by: GroupBy): Group[] {
  const buckets = new Map<string, GraphNode[]>();
  for (const node of graph.nodes.filter(isCallback)) {
    const labels = by === "page" && node.pages.length > 1 ? node.pages.map(pageLabel) : [groupLabel(node, by)];
    for (const label of labels) addTo(buckets, label, node);
  }
  return sorted(buckets);
}

/**
 * The frames to draw; none where there would be only one. A node that is no callback stands on its own page, or
 * else with the callbacks that use it, and outside all frames when several groups share it.
 */
export function framesOf(graph: CallbackGraph, by: GroupBy): Group[] {
  const groups = callbackGroups(graph, by);
  if (groups.length < 2) return [];
  const homes = new Map(graph.nodes.map(({ key }) => [key, new Set<string>()]));
  const callbacks = new Map(groups.flatMap(({ label, nodes }) => nodes.map(({ key }) => [key, label] as const)));
  for (const { from, to } of graph.edges) {
    const label = callbacks.get(from) ?? callbacks.get(to);
    if (label !== undefined) homes.get(callbacks.has(from) ? to : from)?.add(label);
  }
  for (const { role, from, to } of graph.edges)
    if (role === "event") for (const label of homes.get(to) ?? []) homes.get(from)?.add(label);

  function homeOf(node: GraphNode): string {
    if (isCallback(node) || (by === "page" && node.pages.length === 1)) return groupLabel(node, by);
    const [label = "", another] = homes.get(node.key) ?? [];
    const isOffPage = by === "page" && node.kind !== "action" && label !== groupLabel(node, by);
    return another !== undefined || isOffPage ? "" : label;
  }
  return sorted(groupsByKey(graph.nodes, homeOf)).filter(({ label }) => label !== "");
}
