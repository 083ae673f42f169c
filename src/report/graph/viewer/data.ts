import type { Collapse } from "../../../queries/graph/collapse.ts";
import type { GraphFinding, LineRange } from "../../../queries/graph/graph.ts";
import type { Drawing } from "../../../queries/graph/groups.ts";

export interface Excerpt {
  /** As in `LineRange`. */
  readonly file: string;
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

export interface FindingPlace extends LineRange {
  /** Empty for the finding's own place. */
  readonly message: string;
  /** An index into `ViewerData.excerpts`. */
  readonly excerpt: number;
}

export interface ViewerFinding extends GraphFinding {
  readonly consequence: string;
  readonly help: string;
  readonly names: readonly string[];
  /** Its own place first. */
  readonly places: readonly FindingPlace[];
}

export interface ViewerApp extends Drawing {
  /** What addresses call it. */
  readonly name: string;
  /** By node key. */
  readonly notes: Readonly<Record<string, NodeNotes>>;
  /** Also those that belong to no node, errors first. */
  readonly findings: readonly ViewerFinding[];
  /** Also those without callbacks. None where a filter has left callbacks out. */
  readonly pages: readonly { readonly name: string; readonly place: string }[];
}

/** What the page carries for its script. */
export interface ViewerData {
  readonly apps: readonly ViewerApp[];
  readonly excerpts: readonly Excerpt[];
  readonly collapse: Collapse | undefined;
}
