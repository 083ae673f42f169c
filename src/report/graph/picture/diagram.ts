import { addTo, groupsByKey } from "../../../base/grouping.ts";
import type { CallbackGraph, GraphEdge, GraphNode } from "../../../queries/graph/graph.ts";
import { stronglyConnected } from "../../../queries/graph/order.ts";

/** One place where a node is drawn. */
export interface Copy {
  readonly node: GraphNode;
}

export interface Link {
  readonly edge: GraphEdge;
  readonly from: Copy;
  readonly to: Copy;
}

/** A graph in which a node may stand more than once. */
export interface Diagram {
  readonly copies: readonly Copy[];
  readonly links: readonly Link[];
}

export function diagramOf({ nodes, edges }: CallbackGraph): Diagram {
  const copies = new Map(nodes.map((node) => [node.key, { node }]));
  const links = edges.flatMap((edge) => {
    const [from, to] = [copies.get(edge.from), copies.get(edge.to)];
    return from && to ? [{ edge, from, to }] : [];
  });
  return { copies: [...copies.values()], links };
}

export function diagramOfLinks(links: readonly Link[]): Diagram {
  return { copies: [...new Set(links.flatMap(({ from, to }) => [from, to]))], links };
}

/** With one copy of each node; `undefined` if it has no more than that. */
export function rejoined({ copies, links }: Diagram): Diagram | undefined {
  const nodes = [...new Set(copies.map(({ node }) => node))];
  return nodes.length < copies.length ? diagramOf({ nodes, edges: links.map(({ edge }) => edge) }) : undefined;
}

export function linksByCopy(links: readonly Link[]): Map<Copy, Link[]> {
  const found = new Map<Copy, Link[]>();
  for (const link of links) for (const end of [link.from, link.to]) addTo(found, end, link);
  return found;
}

export function otherEnd({ from, to }: Link, end: Copy): Copy {
  return from === end ? to : from;
}

export function connectedParts({ copies, links }: Diagram): Diagram[] {
  const linksAt = linksByCopy(links);
  const neighbours = (copy: Copy): Copy[] => linksAt.get(copy)?.map((link) => otherEnd(link, copy)) ?? [];
  const parts = stronglyConnected(copies, neighbours, neighbours);
  const partOf = new Map(parts.flatMap((part) => part.map((copy) => [copy, part] as const)));
  const linksByPart = groupsByKey(links, ({ from }) => partOf.get(from));
  return [...groupsByKey(copies, (copy) => partOf.get(copy))].map(([part, members]) => ({
    copies: members,
    links: linksByPart.get(part) ?? [],
  }));
}
