import { counted } from "../../base/plural.ts";
import { Flow, headOf } from "./flow.ts";
import { callbackGroups, type Group } from "./groups.ts";
import { type CallbackGraph, type GraphEdge, type GraphNode, isCallback } from "./graph.ts";

export const COLLAPSES = ["callbacks", "files", "pages"] as const;
export type Collapse = (typeof COLLAPSES)[number];

/** The Inputs that an Output fires. */
function firedBy(flow: Flow, output: GraphEdge): GraphEdge[] {
  return flow
    .edgesAt(headOf(output), "downstream")
    .flatMap((edge) => (edge.role === "match" ? flow.edgesAt(headOf(edge), "downstream") : [edge]))
    .filter(({ role }) => role === "input");
}

/** One edge for each pair of owners of which the first fires the second. States fire nothing, and give none. */
function triggers(graph: CallbackGraph, owners: ReadonlyMap<string, string>): GraphEdge[] {
  const flow = new Flow(graph);
  const pairs = new Map<string, { from: string; to: string; via: Set<string>; inCycle: boolean }>();
  for (const output of graph.edges) {
    const from = owners.get(output.from);
    if (output.role !== "output" || from === undefined) continue;
    const name = `${flow.nodes.get(output.to)?.label ?? ""}.${output.toPort ?? ""}`;
    for (const input of firedBy(flow, output)) {
      const to = owners.get(input.to);
      if (to === undefined || to === from) continue;
      const pair = pairs.get(`${from} ${to}`) ?? { from, to, via: new Set<string>(), inCycle: false };
      pair.via.add(name);
      pair.inCycle ||= output.inCycle === true && input.inCycle === true;
      pairs.set(`${from} ${to}`, pair);
    }
  }
  return [...pairs.values()].map((pair) => ({ ...pair, role: "trigger", via: [...pair.via] }));
}

function collapseToCallbacks(graph: CallbackGraph): CallbackGraph {
  const nodes = graph.nodes.filter(isCallback);
  return { nodes, edges: triggers(graph, new Map(nodes.map(({ key }) => [key, key]))) };
}

export function groupKey(index: number): string {
  return `g${index}`;
}

function groupNode({ label, nodes }: Group, index: number): GraphNode {
  return {
    key: groupKey(index),
    kind: "group",
    label,
    detail: counted(nodes.length, "callback"),
    file: undefined,
    place: undefined,
    pages: [],
    traits: nodes.some(({ traits }) => traits.includes("cycle")) ? ["cycle"] : [],
    findings: [...new Set(nodes.flatMap(({ findings }) => findings))],
  };
}

export function collapseToGroups(graph: CallbackGraph, groups: readonly Group[]): CallbackGraph {
  const owners = new Map(groups.flatMap(({ nodes }, index) => nodes.map(({ key }) => [key, groupKey(index)] as const)));
  return { nodes: groups.map(groupNode), edges: triggers(graph, owners) };
}

export function collapseGraph(graph: CallbackGraph, level: Collapse | undefined): CallbackGraph {
  if (level === undefined) return graph;
  if (level === "callbacks") return collapseToCallbacks(graph);
  return collapseToGroups(graph, callbackGroups(graph, level === "files" ? "file" : "page"));
}
