import type { Severity } from "../../model/diagnostic.ts";
import type { Scalar } from "../../model/id.ts";

export type NodeKind =
  | "component"
  | "store"
  | "server"
  | "clientside"
  | "emitter"
  | "action"
  | "handler"
  /** The callbacks of one file or page, collapsed. */
  | "group";

export type Trait = "pattern" | "unresolved" | "library" | "conditional" | "cycle";

/** Stands for a page that could not be worked out. */
export const UNKNOWN_PAGE = "(unknown)";

export interface GraphFinding {
  /** Its position among the findings of its app. */
  readonly index: number;
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
}

export interface LineRange {
  /** `app.py`, or `app.ipynb:cell 2`. */
  readonly file: string;
  readonly first: number;
  readonly last: number;
}

/** An id that JSON can carry: a dict is its entries, and an unknown part is the text that stands for it. */
export type PlainId = Scalar | readonly (readonly [string, Scalar])[];

export interface GraphNode {
  /** Made from its name, so that it outlives edits to the app. Letters, digits and `_`, which every format takes. */
  readonly key: string;
  readonly kind: NodeKind;
  readonly label: string;
  /** A second line: a component's type, a callback's place. */
  readonly detail: string;
  /** What tells it from others of its name in a list: a handler's actions, a callback's first Output. */
  readonly qualifier?: string;
  readonly id?: PlainId;
  readonly file: string | undefined;
  /** `app.py:12` */
  readonly place: string | undefined;
  readonly lines: readonly LineRange[];
  /** The paths of the pages that it belongs to; none for the app's shell. */
  readonly pages: readonly string[];
  readonly traits: readonly Trait[];
  readonly findings: readonly GraphFinding[];
}

export type EdgeRole =
  | "input"
  | "state"
  | "output"
  /** From an emitter to its action, and from there to a handler or a bridge store. */
  | "event"
  /** Writing one property changes another: their ids overlap, or it is a store's timestamp. */
  | "match"
  /** From a property that takes components to a callback that Dash calls because they come or go. */
  | "render"
  /** In a collapsed graph: an Output of one end is an Input of the other. */
  | "trigger";

/** It points the way that data flows. A port is a component's property. */
export interface GraphEdge {
  readonly role: EdgeRole;
  readonly from: string;
  readonly to: string;
  readonly fromPort?: string;
  readonly toPort?: string;
  /** For a trigger, the `id.property` names that carry it. */
  readonly via?: readonly string[];
  /** A library routes it so that it closes no cycle. */
  readonly breaksCycle?: boolean;
  readonly inCycle?: boolean;
}

/** Plain data, so that the same code filters and draws it in Node and in the HTML viewer. */
export interface CallbackGraph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

/** Callbacks and handlers: the nodes that run code. */
export function isCallback({ kind }: GraphNode): boolean {
  return kind === "server" || kind === "clientside" || kind === "handler";
}

export function isComponent({ kind }: Pick<GraphNode, "kind">): boolean {
  return kind === "component" || kind === "store";
}

export function countCallbacks(graph: CallbackGraph): number {
  return graph.nodes.filter(isCallback).length;
}

export const SEVERITIES: readonly Severity[] = ["error", "warning", "hint"];

export function worstSeverity(findings: readonly GraphFinding[]): Severity | undefined {
  return SEVERITIES.find((level) => findings.some(({ severity }) => severity === level));
}

/** An edge inside one component carries flow, but is not drawn. */
export function drawnEdges(graph: CallbackGraph): GraphEdge[] {
  return graph.edges.filter(({ from, to }) => from !== to);
}

/** The properties in use, by node. */
export function portsOf(graph: CallbackGraph): Map<string, string[]> {
  const ports = new Map<string, Set<string>>();
  for (const { from, fromPort, to, toPort } of drawnEdges(graph)) {
    if (fromPort !== undefined) ports.set(from, (ports.get(from) ?? new Set<string>()).add(fromPort));
    if (toPort !== undefined) ports.set(to, (ports.get(to) ?? new Set<string>()).add(toPort));
  }
  return new Map([...ports].map(([key, names]) => [key, [...names].sort()]));
}
