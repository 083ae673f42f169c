import { cachedByObject } from "../../../base/cached.ts";
import type { Point } from "../../../queries/graph/flow.ts";
import { findFocus, nodesNearLine } from "../../../queries/graph/focus.ts";
import { type CallbackGraph, type GraphNode, portsOf } from "../../../queries/graph/graph.ts";
import type { ViewerApp } from "./data.ts";

export interface Hit {
  readonly app: ViewerApp;
  readonly node: GraphNode;
  readonly point: Point;
  /** Lower is better. */
  readonly rank: number;
}

/** How many to offer for a line that is part of no node. */
const MAX_NEAREST = 5;

const textsOf = cachedByObject((graph: CallbackGraph) => {
  const ports = portsOf(graph);
  return graph.nodes.map((node) => {
    const { key, label, detail, qualifier = "", place = "", pages, findings } = node;
    const properties = ports.get(key)?.map((port) => `${label}.${port}`) ?? [];
    const all = [label, detail, qualifier, place, ...properties, ...pages, ...findings.map(({ rule }) => rule)];
    return { node, name: label.toLowerCase(), all: all.join(" ").toLowerCase() };
  });
});

/** What covers `file.py:123` or is named as `--focus` takes it, then what has every word. */
function hitsIn(graph: CallbackGraph, query: string): Omit<Hit, "app">[] {
  const near = nodesNearLine(graph, query);
  const covering = near.filter(({ distance }) => distance === 0);
  if (near.length > 0)
    return (covering.length > 0 ? covering : near.slice(0, MAX_NEAREST)).map(({ node, distance }) => ({
      node,
      point: { key: node.key },
      rank: distance,
    }));
  const named = new Map(findFocus(graph, query).map((point) => [point.key, point]));
  const words = query.toLowerCase().match(/[^\s"'`{}:,]+/g) ?? [query];
  const hasAll = (text: string): boolean => words.every((word) => text.includes(word));
  return textsOf(graph).flatMap(({ node, name, all }) => {
    const point = named.get(node.key);
    const rank = [point !== undefined, name.startsWith(words.join(" ")), hasAll(name), hasAll(all)].indexOf(true);
    return rank < 0 ? [] : { node, point: point ?? { key: node.key }, rank };
  });
}

/** In all apps. Exact matches come first, and then those of the app on screen. */
export function findHits(apps: readonly ViewerApp[], current: ViewerApp, query: string): Hit[] {
  const standing = ({ app, rank }: Hit): number => (rank === 0 ? 0 : 2) + (app === current ? 0 : 1);
  return apps
    .flatMap((app) => hitsIn(app.graph, query).map((hit) => ({ ...hit, app })))
    .sort((a, b) => standing(a) - standing(b) || a.rank - b.rank);
}
