import type { EdgeRole, GraphEdge, GraphNode, NodeKind, Trait } from "../../queries/graph/graph.ts";
import type { Severity } from "../../model/diagnostic.ts";

export const KIND_NAMES: Readonly<Record<NodeKind, string>> = {
  component: "component",
  store: "store",
  server: "server callback",
  clientside: "clientside callback",
  emitter: "emitter",
  action: "action",
  handler: "handler",
  group: "group of callbacks",
};

export const ROLE_NAMES: Readonly<Record<EdgeRole, string>> = {
  input: "Input",
  state: "State",
  output: "Output",
  event: "relay event",
  match: "also changes",
  render: "renders, and so fires",
  trigger: "fires",
};

export const TRAIT_NAMES: Readonly<Record<Trait, string>> = {
  pattern: "wildcard id",
  unresolved: "not fully known",
  library: "added by a library",
  conditional: "registered conditionally",
  cycle: "in a cycle",
};

const SIGNS: Readonly<Record<Severity, string>> = { error: "✖", warning: "▲", hint: "ⓘ" };

/** What a format without badges writes on a node. */
export function remarksOn({ traits, findings }: GraphNode): string[] {
  return [
    ...(traits.includes("unresolved") ? [`? ${TRAIT_NAMES.unresolved}`] : []),
    ...(traits.includes("cycle") ? [`↻ ${TRAIT_NAMES.cycle}`] : []),
    ...new Set(findings.map(({ rule, severity }) => `${SIGNS[severity]} ${rule}`)),
  ];
}

/** What a format without badges writes on an edge: its `ports`, or else, in short, the properties that carry a trigger. */
export function edgeLabel({ role, via = [], inCycle }: GraphEdge, ports = ""): string {
  if (role === "render") return `${ports && `${ports}: `}${ROLE_NAMES.render}`;
  const carriers = via.length > 1 ? `${via.length} properties` : (via[0] ?? "");
  return `${inCycle ? "↻ " : ""}${ports || carriers}`.trimEnd();
}
