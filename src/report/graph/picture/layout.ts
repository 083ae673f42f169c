import type { Viz } from "@viz-js/viz";
import { type CallbackGraph, type GraphEdge, portsOf } from "../../../queries/graph/graph.ts";
import { postorder, stronglyConnected } from "../../../queries/graph/order.ts";
import { groupsByKey } from "../../../base/grouping.ts";
import { cellsOf, visible } from "../text.ts";
import type { Box, Position, Size } from "./geometry.ts";
import { caption, CELL, type Figure, measure, PORT_HEIGHT } from "./measure.ts";
import type { Part } from "./parts.ts";
import { type Route, routeOf, smoothed } from "./route.ts";

export interface Layout extends Size {
  readonly figures: readonly (Figure & Position)[];
  readonly routes: readonly Route[];
  readonly frames: readonly (Box & { readonly label: string })[];
}

interface GraphvizOutput {
  readonly bb: string;
  readonly objects?: readonly { readonly name: string; readonly bb?: string; readonly pos?: string }[];
  readonly edges?: readonly { readonly id: string; readonly pos?: string }[];
}

/**
 * The edges that must run from right to left, since they close a loop. Left to itself Graphviz leads them around
 * both nodes; a State of a callback's own Output is the common case, and is better drawn straight back.
 */
function leftwardEdges({ nodes, edges }: CallbackGraph): Set<GraphEdge> {
  const [leaving, entering] = [groupsByKey(edges, ({ from }) => from), groupsByKey(edges, ({ to }) => to)];
  const keys = nodes.map(({ key }) => key);
  const loops = stronglyConnected(
    keys,
    (key) => leaving.get(key)?.map(({ to }) => to) ?? [],
    (key) => entering.get(key)?.map(({ from }) => from) ?? [],
  );
  const loopOf = new Map(loops.flatMap((loop) => loop.map((key) => [key, loop] as const)));
  const isInLoop = ({ from, to }: GraphEdge): boolean => loopOf.get(from) === loopOf.get(to);
  const fired = (key: string): string[] =>
    (leaving.get(key) ?? []).filter((edge) => isInLoop(edge) && edge.role !== "state").map(({ to }) => to);
  const surplus = (key: string): number => fired(key).length - (entering.get(key) ?? []).filter(isInLoop).length;
  const roots = keys.map((key) => ({ key, surplus: surplus(key) })).sort((a, b) => b.surplus - a.surplus);
  const finished = new Map(
    postorder(
      roots.map(({ key }) => key),
      fired,
    ).map((key, index) => [key, index]),
  );
  return new Set(
    edges.filter((edge) => isInLoop(edge) && (finished.get(edge.from) ?? 0) < (finished.get(edge.to) ?? 0)),
  );
}

function blank(width: number, height: number, port = ""): string {
  return `<tr><td ${port && `port="${port}" `}fixedsize="true" width="${width}" height="${height}"></td></tr>`;
}

function table(rows: readonly string[]): string {
  return `<<table border="0" cellspacing="0" cellpadding="0">${rows.join("")}</table>>`;
}

/** Graphviz sees only sizes and keys, never the user's text. */
function declare({ node, width, height, ports, portsTop }: Figure): string {
  const rest = height - portsTop - ports.length * PORT_HEIGHT;
  const rows = [
    blank(width, portsTop, "head"),
    ...ports.map((_, index) => blank(width, PORT_HEIGHT, `p${index}`)),
    ...(rest > 0 ? [blank(width, rest)] : []),
  ];
  return `${node.key} [label=${table(rows)}]`;
}

function sourceOf({ graph, frames }: Part, figures: ReadonlyMap<string, Figure>, leftward: Set<GraphEdge>): string {
  const end = (key: string, port: string | undefined): string =>
    `${key}:${port === undefined ? "head" : `p${figures.get(key)?.ports.indexOf(port) ?? 0}`}`;
  const edges = graph.edges.map((edge, index) => {
    const ends = [end(edge.from, edge.fromPort), end(edge.to, edge.toPort)];
    const [left, right] = leftward.has(edge) ? ends.reverse() : ends;
    return `${left}:e -> ${right}:w [id=${index} weight=${edge.role === "state" ? 1 : 2}]`;
  });
  const clusters = frames.map(({ label, nodes }, index) => {
    const title = table([blank(Math.ceil(cellsOf(visible(caption(label))) * CELL.label), 12)]);
    return `subgraph cluster${index} { margin=14 label=${title} ${nodes.map(({ key }) => key).join(" ")} }`;
  });
  // The more edges meet at one node, the more room they need to bend in.
  const fans = groupsByKey(
    graph.edges.flatMap(({ from, to }) => [from, to]),
    (key) => key,
  );
  const ranksep = Math.min(2.4, 0.6 + 0.065 * Math.max(0, ...[...fans.values()].map((fan) => fan.length)));
  return `digraph { rankdir=LR newrank=true nodesep=0.2 ranksep=${ranksep} nslimit=20 node [shape=plain] edge [dir=none]
    ${[...[...figures.values()].map(declare), ...clusters, ...edges].join("\n")} }`;
}

function numbers(text = ""): number[] {
  return text.split(",").map(Number);
}

export function layOut(viz: Viz, part: Part): Layout {
  const ports = portsOf(part.graph);
  const figures = new Map(part.graph.nodes.map((node) => [node.key, measure(node, ports.get(node.key) ?? [])]));
  const leftward = leftwardEdges(part.graph);
  const output = JSON.parse(viz.renderString(sourceOf(part, figures, leftward), { format: "json0" })) as GraphvizOutput;
  const [, , width = 0, height = 0] = numbers(output.bb);
  const objects = new Map(output.objects?.map((object) => [object.name, object]));
  const splines = new Map(output.edges?.map(({ id, pos }) => [Number(id), pos]));
  const triggered = new Set(
    part.graph.edges.filter((edge) => edge.role !== "state" && !leftward.has(edge)).map(({ to }) => to),
  );
  const pointAt = (text: string | undefined): Position => {
    const [x = 0, y = 0] = numbers(text);
    return { x, y: height - y };
  };
  const placed = [...figures].map(([key, figure]) => {
    const { x, y } = pointAt(objects.get(key)?.pos);
    return { ...figure, x: x - figure.width / 2, y: y - figure.height / 2 };
  });
  return {
    width,
    height,
    figures: placed,
    routes: part.graph.edges.map((edge, index) => {
      const spline = smoothed(splines.get(index)?.split(" ").map(pointAt) ?? [], placed);
      return routeOf(edge, spline, leftward.has(edge), triggered.has(edge.to));
    }),
    frames: part.frames.map(({ label }, index) => {
      const [left = 0, bottom = 0, right = 0, top = 0] = numbers(objects.get(`cluster${index}`)?.bb);
      return { label, x: left, y: height - top, width: right - left, height: top - bottom };
    }),
  };
}
