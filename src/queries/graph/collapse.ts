import { addTo } from "../../base/grouping.ts";
import { counted } from "../../base/plural.ts";
import { Flow, headOf } from "./flow.ts";
import { type CallbackGraph, type GraphEdge, type GraphNode, isCallback } from "./graph.ts";
import { callbackGroups, type Group, groupKey } from "./groups.ts";

export const COLLAPSES = ["callbacks", "files", "pages"] as const;
export type Collapse = (typeof COLLAPSES)[number];

/** The Inputs that an Output fires, and the callbacks that its components do. */
function firedBy(flow: Flow, output: GraphEdge): GraphEdge[] {
  return flow
    .edgesAt(headOf(output), "downstream")
    .flatMap((edge) => (edge.role === "match" ? flow.edgesAt(headOf(edge), "downstream") : [edge]))
    .filter(({ role }) => role === "input" || role === "render");
}

/** One edge for each pair of owners of which the first fires the second. States fire nothing, and give none. */
function triggers(graph: CallbackGraph, ownersOf: (callback: string) => readonly string[]): GraphEdge[] {
  const flow = new Flow(graph);
  const pairs = new Map<string, { from: string; to: string; via: Set<string>; inCycle: boolean }>();
  for (const output of graph.edges.filter(({ role }) => role === "output")) {
    const name = `${flow.nodes.get(output.to)?.label ?? ""}.${output.toPort ?? ""}`;
    for (const input of firedBy(flow, output)) {
      const writers = ownersOf(output.from);
      for (const to of ownersOf(input.to).filter((reader) => !writers.includes(reader))) {
        for (const from of writers) {
          const pair = pairs.get(`${from} ${to}`) ?? { from, to, via: new Set<string>(), inCycle: false };
          pair.via.add(name);
          pair.inCycle ||= output.inCycle === true && input.inCycle === true;
          pairs.set(`${from} ${to}`, pair);
        }
      }
    }
  }
  return [...pairs.values()].map((pair) => ({ ...pair, role: "trigger", via: [...pair.via] }));
}

function collapseToCallbacks(graph: CallbackGraph): CallbackGraph {
  const nodes = graph.nodes.filter(isCallback);
  return { nodes, edges: triggers(graph, (key) => [key]) };
}

function groupNode({ label, nodes }: Group): GraphNode {
  return {
    key: groupKey(label),
    kind: "group",
    label,
    detail: counted(nodes.length, "callback"),
    file: undefined,
    place: undefined,
    lines: [],
    pages: [],
    traits: nodes.some(({ traits }) => traits.includes("cycle")) ? ["cycle"] : [],
    findings: [...new Set(nodes.flatMap(({ findings }) => findings))],
  };
}

export function collapseToGroups(graph: CallbackGraph, groups: readonly Group[]): CallbackGraph {
  const owners = new Map<string, string[]>();
  for (const { label, nodes } of groups) for (const { key } of nodes) addTo(owners, key, groupKey(label));
  return { nodes: groups.map(groupNode), edges: triggers(graph, (key) => owners.get(key) ?? []) };
}

export function collapseGraph(graph: CallbackGraph, level: Collapse | undefined): CallbackGraph {
  if (level === undefined) return graph;
  if (level === "callbacks") return collapseToCallbacks(graph);
  return collapseToGroups(graph, callbackGroups(graph, level === "files" ? "file" : "page"));
}
