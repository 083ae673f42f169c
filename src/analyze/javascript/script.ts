import { type AnyNode, type Options, parse, type Program } from "acorn";
import type { Span } from "../../text/source.ts";
import type { UnknownValue } from "../../model/id.ts";
import { childrenOf } from "./nodes.ts";

/** JavaScript from an asset or from a Python string. */
export interface Script {
  readonly text: string;
  /** `undefined` when it does not parse. */
  readonly program: Program | undefined;
  /** What Python left unknown, by the name that stands for it in `text`. */
  readonly unknowns: ReadonlyMap<string, UnknownValue>;
  /** Where a stretch of `text` is written. */
  locate(range: Range): Span;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface ParseFailure extends Range {
  readonly message: string;
}

export interface Parsed {
  readonly program: Program | undefined;
  /** Missing also when the code is nested too deeply to tell. */
  readonly failure: ParseFailure | undefined;
}

/** Keeps the walks of a tree within the stack. */
const MAX_DEPTH = 400;

function isDeeperThan(depth: number, node: AnyNode): boolean {
  // A level takes a character at least, but for a few such as a statement around its expression.
  if (2 * (node.end - node.start) < depth) return false;
  return depth === 0 || childrenOf(node).some((child) => isDeeperThan(depth - 1, child));
}

export function parseJavaScript(text: string, options: Partial<Options> = {}): Parsed {
  try {
    const program = parse(text, { ecmaVersion: "latest", ...options });
    return { program: isDeeperThan(MAX_DEPTH, program) ? undefined : program, failure: undefined };
  } catch (error) {
    const isSyntax = error instanceof SyntaxError && !error.message.startsWith("Not enough stack space");
    return { program: undefined, failure: isSyntax ? describeFailure(text, error) : undefined };
  }
}

function describeFailure(text: string, error: SyntaxError & { pos?: number; raisedAt?: number }): ParseFailure {
  const start = error.pos ?? 0;
  const reason = error.message.replace(/ \(\d+:\d+\)$/, "").replace(/^[A-Z]/, (letter) => letter.toLowerCase());
  if (start >= text.length) {
    const end = text.trimEnd().length;
    return { start: Math.max(0, end - 1), end, message: "it ends too early" };
  }
  const token = /^.*/.exec(text.slice(start, Math.max(start + 1, error.raisedAt ?? 0)))?.[0] ?? "";
  const isShown = reason === "unexpected token" && /^[^`]{1,30}$/.test(token);
  return { start, end: start + token.length, message: isShown ? `unexpected \`${token}\`` : reason };
}
