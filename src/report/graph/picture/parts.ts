import { around } from "../../../queries/graph/filter.ts";
import { Flow } from "../../../queries/graph/flow.ts";
import {
  type CallbackGraph,
  countCallbacks,
  drawnEdges,
  type GraphEdge,
  type GraphNode,
  isComponent,
} from "../../../queries/graph/graph.ts";
import { callbackGroups, type Drawing, framesOf, type Group } from "../../../queries/graph/groups.ts";
import { stronglyConnected } from "../../../queries/graph/order.ts";
import { groupsByKey } from "../../../base/grouping.ts";

/** What Graphviz lays out in one run. */
export interface Part {
  readonly graph: CallbackGraph;
  readonly frames: readonly Group[];
}

export interface Panel {
  /** Empty for one without a frame. */
  readonly label: string;
  readonly parts: readonly Part[];
}

/** Up to here, every node is drawn once, and edges run between the frames. */
const MAX_JOINED_CALLBACKS = 10;
const MAX_JOINED_NODES = 22;
/** Graphviz takes much more than twice as long for twice the edges, and the result is no longer read. */
const MAX_PART_EDGES = 90;
const SLICE_CALLBACKS = 12;

/** The pieces that are left without the hubs, each with a copy of the hubs that it uses. */
function connectedParts(graph: CallbackGraph, hubs: ReadonlySet<string>): CallbackGraph[] {
  const inner = graph.edges.filter(({ from, to }) => !hubs.has(from) && !hubs.has(to));
  const links = groupsByKey(
    inner.flatMap(({ from, to }) => [
      { from, to },
      { from: to, to: from },
    ]),
    ({ from }) => from,
  );
  const neighbours = (key: string): string[] => links.get(key)?.map(({ to }) => to) ?? [];
  const nodes = new Map(graph.nodes.map((node, order) => [node.key, { node, order }]));
  const pieces = stronglyConnected(
    [...nodes.keys()].filter((key) => !hubs.has(key)),
    neighbours,
    neighbours,
  ).reverse();
  const pieceOf = new Map(pieces.flatMap((keys) => keys.map((key) => [key, keys] as const)));
  const edgesByPiece = groupsByKey(graph.edges, ({ from, to }) => pieceOf.get(from) ?? pieceOf.get(to));
  return pieces.map((piece) => {
    const edges = edgesByPiece.get(piece) ?? [];
    const keys = new Set([...piece, ...edges.flatMap(({ from, to }) => [from, to])]);
    const members = [...keys].flatMap((key) => nodes.get(key) ?? []).sort((a, b) => a.order - b.order);
    return { nodes: members.map(({ node }) => node), edges };
  });
}

/** The components that at least `least` callbacks use. An edge that is a cycle or no dependency is never cut. */
function hubsOf(graph: CallbackGraph, least: number): Set<string> {
  const hubs = new Set<string>();
  const ends = graph.edges.flatMap((edge): { key: string; other: string; edge: GraphEdge }[] => [
    { key: edge.from, other: edge.to, edge },
    { key: edge.to, other: edge.from, edge },
  ]);
  const endsByNode = groupsByKey(ends, ({ key }) => key);
  for (const { key } of graph.nodes.filter(isComponent)) {
    const own = endsByNode.get(key) ?? [];
    const isHeld = own.some(({ edge, other }) => edge.inCycle === true || (edge.role === "match" && hubs.has(other)));
    if (!isHeld && new Set(own.map(({ other }) => other)).size >= least) hubs.add(key);
  }
  return hubs;
}

function slices(graph: CallbackGraph): CallbackGraph[] {
  const flow = new Flow(graph);
  const callbacks = callbackGroups(graph, "file").flatMap(({ nodes }) => nodes);
  const runs = groupsByKey(callbacks.entries(), ([index]) => Math.floor(index / SLICE_CALLBACKS));
  const cut = [...runs.values()].map((run) =>
    around(
      flow,
      run.map(([, node]) => node),
    ),
  );
  return [...cut, leftOver(graph, cut)].flatMap((slice) => connectedParts(slice, new Set()));
}

/** Cuts a tangle at its most used components, then at less used ones, until the pieces can be read. */
function untangle(graph: CallbackGraph, hubSizes: readonly number[] = [Infinity, 8, 5, 3]): CallbackGraph[] {
  const [least, ...smaller] = hubSizes;
  if (least === undefined) return graph.edges.length > 4 * MAX_PART_EDGES ? slices(graph) : [graph];
  return connectedParts(graph, hubsOf(graph, least)).flatMap((part) =>
    part.edges.length > (least === Infinity ? MAX_PART_EDGES / 2 : MAX_PART_EDGES) ? untangle(part, smaller) : [part],
  );
}

/** What no callback brings with it, such as an emitter that has no handler. */
function leftOver(graph: CallbackGraph, drawn: readonly CallbackGraph[]): CallbackGraph {
  const drawnKeys = new Set(drawn.flatMap(({ nodes }) => nodes.map(({ key }) => key)));
  const edges = graph.edges.filter(({ from, to }) => !drawnKeys.has(from) || !drawnKeys.has(to));
  const ends = new Set(edges.flatMap(({ from, to }) => [from, to]));
  return { nodes: graph.nodes.filter(({ key }) => !drawnKeys.has(key) || ends.has(key)), edges };
}

/** In a graph of callbacks only, an edge between two groups is drawn once: with the callback that it fires. */
function withoutFired(graph: CallbackGraph, own: readonly GraphNode[]): CallbackGraph {
  const ownKeys = new Set(own.map(({ key }) => key));
  const edges = graph.edges.filter(({ role, to }) => role !== "trigger" || ownKeys.has(to));
  const keys = new Set([...ownKeys, ...edges.flatMap(({ from, to }) => [from, to])]);
  return { nodes: graph.nodes.filter(({ key }) => keys.has(key)), edges };
}

function panel(label: string, graph: CallbackGraph): Panel {
  return { label, parts: untangle(graph).map((part) => ({ graph: part, frames: [] })) };
}

/** A large graph gets a panel for each page or file. What several panels use is drawn in each. */
export function panelsOf(drawing: Drawing): Panel[] {
  const graph = { nodes: drawing.graph.nodes, edges: drawnEdges(drawing.graph) };
  const frames = framesOf(graph, drawing.groupBy);
  if (frames.length === 0) return [panel("", graph)];
  if (countCallbacks(graph) <= MAX_JOINED_CALLBACKS && graph.nodes.length <= MAX_JOINED_NODES)
    return [{ label: "", parts: [{ graph, frames }] }];
  const flow = new Flow(graph);
  const groups = callbackGroups(graph, drawing.groupBy).map(({ label, nodes }) => ({
    label,
    graph: withoutFired(around(flow, nodes), nodes),
  }));
  const rest = {
    label: "",
    graph: leftOver(
      graph,
      groups.map((group) => group.graph),
    ),
  };
  return [...groups, rest]
    .filter((group) => group.graph.nodes.length > 0)
    .map((group) => panel(group.label, group.graph));
}
