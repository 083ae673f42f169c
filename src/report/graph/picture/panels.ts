import type { Viz } from "@viz-js/viz";
import { around } from "../../../queries/graph/filter.ts";
import { Flow } from "../../../queries/graph/flow.ts";
import { type CallbackGraph, drawnEdges, type GraphNode } from "../../../queries/graph/graph.ts";
import { callbackGroups, type Drawing, framesOf } from "../../../queries/graph/groups.ts";
import { type Cut, CUTS, inHalves } from "./cuts.ts";
import { connectedParts, type Diagram, diagramOf, rejoined } from "./diagram.ts";
import { fold, type Part } from "./fold.ts";
import type { Size } from "./geometry.ts";
import { type Layout, layOut } from "./layout.ts";

export interface Panel {
  /** Empty for one without a frame. */
  readonly label: string;
  readonly parts: readonly Layout[];
}

/** A part that is larger than this cannot be followed on a screen. */
const MAX_PART: Size = { width: 1500, height: 900 };
/** Graphviz takes much more than twice as long for twice the lines, and so many would not fit anyway. */
const MAX_PART_LINES = 60;

const MIN_FOLDED = 3;
/** Where room is short. */
const MIN_FOLDED_IN_PIECE = 2;

function layOutIfSmall(viz: Viz, part: Part): Layout | undefined {
  const layout = part.bundles.length <= MAX_PART_LINES ? layOut(viz, part) : undefined;
  return layout && layout.width <= MAX_PART.width && layout.height <= MAX_PART.height ? layout : undefined;
}

/** Cuts a connected diagram until each piece is small, or is one callback. */
function layOutInPieces(viz: Viz, diagram: Diagram, cuts: readonly Cut[]): Layout[] {
  const part = fold(diagram, cuts === CUTS ? MIN_FOLDED : MIN_FOLDED_IN_PIECE);
  const layout = layOutIfSmall(viz, part);
  if (layout) return [layout];
  for (const [index, cut] of [...cuts, inHalves].entries()) {
    const pieces = cut(diagram);
    if (pieces.length > 1 || pieces[0]?.copies.length !== diagram.copies.length)
      return pieces.flatMap((piece) => {
        const whole = pieces.length > 1 ? rejoined(piece) : undefined;
        return (
          (whole && layOutIfSmall(viz, fold(whole, MIN_FOLDED_IN_PIECE))) ??
          layOutInPieces(viz, piece, cuts.slice(index + 1))
        );
      });
  }
  return [layOut(viz, part)];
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

/** Where one drawing with frames would be too large, each page or file gets a panel, with all that it uses. */
export function panelsOf(viz: Viz, drawing: Drawing): Panel[] {
  const panel = (label: string, members: CallbackGraph): Panel => ({
    label,
    parts: connectedParts(diagramOf(members)).flatMap((part) => layOutInPieces(viz, part, CUTS)),
  });
  const graph = { nodes: drawing.graph.nodes, edges: drawnEdges(drawing.graph) };
  const frames = framesOf(graph, drawing.groupBy);
  if (frames.length === 0) return [panel("", graph)];
  const joined = layOutIfSmall(viz, fold(diagramOf(graph), MIN_FOLDED, frames));
  if (joined) return [{ label: "", parts: [joined] }];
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
