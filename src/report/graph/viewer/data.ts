import type { Collapse } from "../../../queries/graph/collapse.ts";
import type { GraphFinding } from "../../../queries/graph/graph.ts";
import type { Drawing } from "../../../queries/graph/groups.ts";

export interface Excerpt {
  readonly firstLine: number;
  readonly text: string;
  readonly omittedLines: number;
}

export interface NodeNotes {
  /** An index into `ViewerData.excerpts`. */
  readonly excerpt: number | undefined;
  /** What could not be worked out, and why. */
  readonly unknowns: readonly string[];
}

export interface ViewerApp extends Drawing {
  /** By node key. */
  readonly notes: Readonly<Record<string, NodeNotes>>;
  /** Also those that belong to no node. */
  readonly findings: readonly GraphFinding[];
}

/** What the page carries for its script. */
export interface ViewerData {
  readonly apps: readonly ViewerApp[];
  readonly excerpts: readonly Excerpt[];
  readonly collapse: Collapse | undefined;
}
