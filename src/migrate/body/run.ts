import type { FunctionDefinition } from "../../analyze/python/syntax/nodes.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import type { Span } from "../../text/source.ts";
import type { Code } from "../source/code.ts";
import type { CallKind } from "./scenario.ts";
import { either, isSame, type Value } from "./value.ts";

/** What a callback's body is run against. */
export interface Setting {
  readonly code: Code;
  /** The members of `ctx` that the code which a node names may read. */
  readonly contextReads: (node: SyntaxNode) => ReadonlySet<string>;
  /** Whether a piece of text stands for one of the Inputs, and is in no id that the source gives. */
  readonly namesAnInput: (text: string) => boolean;
}

/** One abstract run of a callback's body, and what it met. */
export interface Run extends Setting {
  readonly scenario: CallKind;
  /** Values that stand in for those of some expressions, once their own are noted. */
  readonly guide: ReadonlyMap<SyntaxNode, Value>;
  /** For each expression of the body that was reached. */
  readonly values: Map<SyntaxNode, Value>;
  /** The calls that may change something or raise, so that they cannot be dropped. */
  readonly impure: Set<SyntaxNode>;
  /** The expressions that work out the trigger's id, or a part of it, from `ctx`. */
  readonly roots: Set<SyntaxNode>;
  /** The places that may change something outside the call. */
  readonly effects: Span[];
  /** Where a helper reads a key of the id as an attribute. */
  readonly attributeReads: Span[];
  /** The exceptions that are not caught so far. */
  raises: { readonly span: Span; readonly prevents: boolean }[];
  /** It may look at more of `ctx.triggered` than its first entry. */
  listsTriggers: boolean;
  /** How many steps so far had an unknown result, and so might raise. */
  doubts: number;
  steps: number;
}

export type Variables = Map<string, Value>;

export interface ProofFrame {
  readonly run: Run;
  readonly definition: FunctionDefinition;
  /** 0 in the callback itself. */
  readonly depth: number;
  /** `undefined` once no path gets here. */
  variables: Variables | undefined;
  /** Every value that each name has had, since the start of the function or of the innermost `watched` block. */
  history: Variables;
  readonly returns: { readonly span: Span; readonly value: Value }[];
  /** The paths that left the innermost loop's body early. */
  jumps: (Variables | undefined)[];
  /** The functions and lambdas defined inside, which may run at any later time. */
  readonly closures: Set<SyntaxNode>;
}

/** Ends the path that is being followed. */
class Raised extends Error {}
const RAISED = new Raised();

export function raise({ run }: ProofFrame, span: Span, prevents = false): never {
  run.raises.push({ span, prevents });
  throw RAISED;
}

/** Ends the path for an exception that is noted already. */
export function passOn(): never {
  throw RAISED;
}

/** The result of `step`, or `undefined` when it raises. */
export function attempt<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof Raised) return undefined;
    throw error;
  }
}

export function setVariable(frame: ProofFrame, name: string, value: Value): void {
  frame.variables?.set(name, value);
  remember(frame, name, value);
}

function remember({ history }: ProofFrame, name: string, value: Value): void {
  history.set(name, either([history.get(name) ?? value, value]));
}

export function merged(paths: readonly (Variables | undefined)[]): Variables | undefined {
  const live = paths.filter((path) => path !== undefined);
  if (live.length === 0) return undefined;
  const names = new Set(live.flatMap((path) => [...path.keys()]));
  return new Map([...names].map((name) => [name, either(live.flatMap((path) => path.get(name) ?? []))]));
}

export function isSettled(before: Variables, after: Variables): boolean {
  return [...after].every(([name, value]) => before.has(name) && isSame(before.get(name) ?? value, value));
}

/** Follows each of several ways from the present state, and goes on from where they meet. */
export function branch(frame: ProofFrame, ways: readonly (() => void)[]): void {
  const start = frame.variables;
  if (!start) return;
  frame.variables = merged(
    ways.map((way) => {
      frame.variables = new Map(start);
      return attempt(() => (way(), frame.variables));
    }),
  );
}

/** Follows a block, and gives the values that the names may have if an exception cuts it short anywhere. */
export function watched(frame: ProofFrame, block: () => void): Variables {
  const outer = frame.history;
  const during = new Map(frame.variables);
  frame.history = during;
  block();
  frame.history = outer;
  for (const [name, value] of during) remember(frame, name, value);
  return during;
}
