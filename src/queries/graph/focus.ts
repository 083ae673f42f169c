import { groupBy } from "../../base/grouping.ts";
import { matchIds } from "../../model/id-match.ts";
import { type Id, plainString } from "../../model/id.ts";
import { parseId, splitProperty, unquoted } from "../typed-id.ts";
import type { Point } from "./flow.ts";
import { type CallbackGraph, type GraphNode, isCallback, type LineRange, portsOf } from "./graph.ts";

function idOf({ id }: GraphNode): Id | undefined {
  return id && ("kind" in id ? id : { kind: "dict", entries: new Map(id), open: false });
}

function dictValues(id: Id | undefined): string[] {
  return id?.kind === "dict" ? [...id.entries.values()].flatMap((value) => plainString(value) ?? []) : [];
}

/**
 * The nodes in the file of `file.py:123`, by how many lines they are from it, and then those with the least source
 * first. A column may follow the line.
 */
export function nodesNearLine(graph: CallbackGraph, place: string): { node: GraphNode; distance: number }[] {
  const [, path, digits] = /^(?:\.\/)?(.+?):(\d+)(?::\d+)?$/.exec(place.replaceAll("\\", "/")) ?? [];
  if (path === undefined) return [];
  const line = Number(digits);
  const isMeant = ({ file }: LineRange): boolean =>
    `/${file}`.endsWith(`/${path}`) || (/^(\/|\w:)/.test(path) && path.endsWith(`/${file}`));
  const ranges = graph.nodes.flatMap((node) =>
    node.lines
      .filter(isMeant)
      .map(({ first, last }) => ({ node, distance: Math.max(0, first - line, line - last), length: last - first })),
  );
  ranges.sort((a, b) => a.distance - b.distance || a.length - b.length);
  return groupBy(ranges, ({ node }) => node).map(([nearest]) => nearest);
}

function nodesNamed(graph: CallbackGraph, name: string): GraphNode[] {
  const [wanted, bare] = [parseId(name), unquoted(name)];
  const exact = graph.nodes.filter((node) => {
    const id = idOf(node);
    return node.label === name || node.label === bare || (id && matchIds(wanted, id, true) === "yes");
  });
  if (exact.length > 0) return exact;
  const withValue = graph.nodes.filter((node) => dictValues(idOf(node)).includes(bare));
  if (withValue.length > 0) return withValue;
  return nodesNearLine(graph, name).flatMap(({ node, distance }) => (distance === 0 && isCallback(node) ? node : []));
}

/** What a name stands for: an id, `id.property`, a value in a dict id, a callback, its `file:line`, or an action. */
export function findFocus(graph: CallbackGraph, name: string): Point[] {
  const split = splitProperty(name);
  const whole = split && name.startsWith("{") ? [] : nodesNamed(graph, name);
  if (whole.length > 0 || !split) return whole.map(({ key }) => ({ key }));
  const ports = portsOf(graph);
  return nodesNamed(graph, split.id).flatMap(({ key }) =>
    (ports.get(key) ?? []).filter((port) => port.split(" (")[0] === split.property).map((port) => ({ key, port })),
  );
}

/** The names to suggest when one is not found. */
export function focusNames(graph: CallbackGraph): string[] {
  return graph.nodes.flatMap((node) => [node.label, ...dictValues(idOf(node))]);
}
