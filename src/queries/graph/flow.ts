import { Graph } from "@dagrejs/graphlib";
import { type CallbackGraph, type GraphEdge, type GraphNode, isCallback } from "./graph.ts";
import { stronglyConnected } from "./order.ts";

export const DIRECTIONS = ["upstream", "downstream"] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** A node, or one property of a component. */
export interface Point {
  readonly key: string;
  readonly port?: string;
}

export interface Reach {
  readonly nodes: Set<string>;
  readonly edges: Set<GraphEdge>;
  /** Those of `nodes` that only a State joins to the rest, so that nothing fires across. */
  readonly passive: Set<string>;
}

function vertexOf(key: string, port: string | undefined): string {
  return port === undefined ? key : `${key}.${port}`;
}

export function tailOf(edge: GraphEdge): string {
  return vertexOf(edge.from, edge.fromPort);
}

export function headOf(edge: GraphEdge): string {
  return vertexOf(edge.to, edge.toPort);
}

/** The graph with a vertex for each property, since writing one does not fire the readers of another. */
export class Flow {
  private readonly vertices = new Graph<undefined, undefined, GraphEdge>({ multigraph: true });
  private readonly verticesByNode = new Map<string, Set<string>>();
  readonly nodes: ReadonlyMap<string, GraphNode>;

  constructor(graph: CallbackGraph) {
    this.nodes = new Map(graph.nodes.map((node) => [node.key, node]));
    for (const { key } of graph.nodes) this.verticesByNode.set(key, new Set());
    for (const [index, edge] of graph.edges.entries()) {
      this.vertices.setEdge(tailOf(edge), headOf(edge), edge, `e${index}`);
      this.verticesByNode.get(edge.from)?.add(tailOf(edge));
      this.verticesByNode.get(edge.to)?.add(headOf(edge));
    }
  }

  edgesAt(vertex: string, direction: Direction): GraphEdge[] {
    const edges = direction === "downstream" ? this.vertices.outEdges(vertex) : this.vertices.inEdges(vertex);
    return (edges ?? []).map((edge) => this.vertices.edge(edge));
  }

  /** The edges that enter or leave a node, at any of its properties. */
  edgesOf(key: string, direction: Direction): GraphEdge[] {
    return [...(this.verticesByNode.get(key) ?? [])].flatMap((vertex) => this.edgesAt(vertex, direction));
  }

  /**
   * What fires the starts, or what they fire, up to `depth` callbacks away. A State fires nothing,
   * so its far end is included but not followed.
   */
  reach(starts: readonly Point[], direction: Direction, depth = Infinity): Reach {
    const reach: Reach = { nodes: new Set(starts.map(({ key }) => key)), edges: new Set(), passive: new Set() };
    let level = starts.flatMap(({ key, port }) =>
      port === undefined ? [...(this.verticesByNode.get(key) ?? [])] : [vertexOf(key, port)],
    );
    const seen = new Set(level);
    for (let steps = 0; level.length > 0; steps++) {
      const nextLevel: string[] = [];
      // The level grows while it is read: only passing a callback costs a step.
      for (const vertex of level) {
        for (const edge of this.edgesAt(vertex, direction)) {
          const [key, far] = direction === "downstream" ? [edge.to, headOf(edge)] : [edge.from, tailOf(edge)];
          const costsStep = this.runsCode(key) && !seen.has(far);
          if (costsStep && steps >= depth) continue;
          reach.edges.add(edge);
          if (edge.role !== "state") reach.passive.delete(key);
          else if (!reach.nodes.has(key)) reach.passive.add(key);
          reach.nodes.add(key);
          if (edge.role === "state" || seen.has(far)) continue;
          seen.add(far);
          (costsStep ? nextLevel : level).push(far);
        }
      }
      level = nextLevel;
    }
    return reach;
  }

  /** The edges on a loop of triggers through two callbacks or more. */
  cycleEdges(): Set<GraphEdge> {
    const triggers = (vertex: string, direction: Direction): GraphEdge[] =>
      this.edgesAt(vertex, direction).filter(
        (edge) => edge.role !== "state" && edge.role !== "render" && !edge.breaksCycle,
      );
    const parts = stronglyConnected(
      this.vertices.nodes(),
      (vertex) => triggers(vertex, "downstream").map(headOf),
      (vertex) => triggers(vertex, "upstream").map(tailOf),
    );
    const loops = parts.filter((part) => part.filter((vertex) => this.runsCode(vertex)).length > 1);
    return new Set(
      loops.flatMap((loop) => {
        const members = new Set(loop);
        return loop.flatMap((vertex) => triggers(vertex, "downstream")).filter((edge) => members.has(headOf(edge)));
      }),
    );
  }

  private runsCode(key: string): boolean {
    const node = this.nodes.get(key);
    return node !== undefined && isCallback(node);
  }
}

export function markCycles(graph: CallbackGraph): CallbackGraph {
  const looping = new Flow(graph).cycleEdges();
  const keys = new Set([...looping].map(({ from }) => from));
  return {
    nodes: graph.nodes.map((node) =>
      keys.has(node.key) && isCallback(node) ? { ...node, traits: [...node.traits, "cycle"] } : node,
    ),
    edges: graph.edges.map((edge) => (looping.has(edge) ? { ...edge, inCycle: true } : edge)),
  };
}
