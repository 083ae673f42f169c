import type { Flow, Point, Reach } from "../../../queries/graph/flow.ts";
import type { GraphEdge } from "../../../queries/graph/graph.ts";

/** What is selected, with all that leads to it and follows from it. */
export interface Selected {
  readonly flow: Flow;
  readonly point: Point;
  readonly upstream: Reach;
  readonly downstream: Reach;
}

/** A callback that has a changed property as a State only `reads`: it does not run. */
export type Lighting = "lit" | "reads" | undefined;

export function selectIn(flow: Flow, point: Point): Selected {
  return { flow, point, upstream: flow.reach([point], "upstream"), downstream: flow.reach([point], "downstream") };
}

export function edgeLighting({ upstream, downstream }: Selected, edges: readonly GraphEdge[]): Lighting {
  if (edges.some((edge) => upstream.edges.has(edge))) return "lit";
  const reached = edges.find((edge) => downstream.edges.has(edge));
  return reached && (downstream.passive.has(reached.to) ? "reads" : "lit");
}

/** Of one copy of a node, by the edges drawn to it: a copy beside a callback that plays no part stays dark. */
export function copyLighting(selected: Selected, key: string, edges: readonly GraphEdge[]): Lighting {
  if (key === selected.point.key) return "lit";
  const lightings = edges.map((edge) => edgeLighting(selected, [edge]));
  return lightings.includes("lit") ? "lit" : lightings.find(Boolean);
}
