import { MAX_SYNTAX_DEPTH } from "./limits.ts";
import type { SyntaxProblem } from "./nodes.ts";

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Thrown to give up the bracket or the statement being read. */
export class Fault extends Error {
  constructor(
    readonly place: Range,
    message: string,
    override readonly cause: SyntaxProblem["cause"] = "syntax",
  ) {
    super(message);
  }
}

export function unexpected(place: Range): Fault {
  return new Fault(place, "invalid syntax");
}

export function tooDeep(place: Range): Fault {
  return new Fault(place, `this is nested or chained more than ${MAX_SYNTAX_DEPTH} levels deep`, "limit");
}
