import type { Parameter } from "../../analyze/python/syntax/nodes.ts";
import type { WrittenSignature, Slot } from "../callback/signature.ts";
import type { Code } from "../source/code.ts";

/** What a callback's decorator and parameters turn into. */
export interface Header {
  readonly code: Code;
  readonly signature: WrittenSignature;
  /** The Inputs that go. */
  readonly moved: readonly Slot[];
  readonly event: string;
}

/** The parameter for the event, written in the manner of the one that it replaces. */
export function eventParameter(event: string, { annotation, default: fallback }: Parameter): string {
  return `${event}${annotation ? ": dict" : ""}${fallback ? (annotation ? " = None" : "=None") : ""}`;
}
