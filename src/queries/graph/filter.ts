import { type Direction, Flow, headOf, type Point, tailOf } from "./flow.ts";
import { type CallbackGraph, type GraphEdge, type GraphNode, isCallback } from "./graph.ts";

/** Some callbacks, with the components, actions and emitters that they are wired to. */
export function around(flow: Flow, callbacks: readonly GraphNode[]): CallbackGraph {
  const edges = new Set<GraphEdge>();
  for (const { key } of callbacks)
    for (const edge of [...flow.edgesOf(key, "upstream"), ...flow.edgesOf(key, "downstream")]) edges.add(edge);
  const vertices = new Set([...edges].flatMap((edge) => [tailOf(edge), headOf(edge)]));
  // The set grows while it is read, so that a bridge store brings its actions, and they their emitters.
  for (const vertex of vertices) {
    for (const edge of flow.edgesAt(vertex, "upstream")) {
      if (edge.role === "event") vertices.add(tailOf(edge));
      if (edge.role === "event" || (edge.role === "match" && vertices.has(tailOf(edge)))) edges.add(edge);
    }
  }
  const keys = new Set([...callbacks.map(({ key }) => key), ...[...edges].flatMap(({ from, to }) => [from, to])]);
  return { nodes: [...keys].flatMap((key) => flow.nodes.get(key) ?? []), edges: [...edges] };
}

/** The callbacks and emitters that pass the test, with all that they are wired to. */
export function keepWiring(graph: CallbackGraph, test: (node: GraphNode) => boolean): CallbackGraph {
  const starts = graph.nodes.filter((node) => (isCallback(node) || node.kind === "emitter") && test(node));
  const kept = around(new Flow(graph), starts);
  const keys = new Set(kept.nodes.map(({ key }) => key));
  return { nodes: graph.nodes.filter(({ key }) => keys.has(key)), edges: kept.edges };
}

export function focusOn(
  graph: CallbackGraph,
  starts: readonly Point[],
  directions: readonly Direction[],
  depth: number,
  flow = new Flow(graph),
): CallbackGraph {
  const reaches = directions.map((direction) => flow.reach(starts, direction, depth));
  return {
    nodes: graph.nodes.filter(({ key }) => reaches.some(({ nodes }) => nodes.has(key))),
    edges: graph.edges.filter((edge) => reaches.some(({ edges }) => edges.has(edge))),
  };
}
