import { forget } from "../../../base/cached.ts";
import { type SourceFile, type Span, textOf } from "../../../text/source.ts";
import type { FunctionDefinition, Module, Statement } from "./nodes.ts";

/** Any object or list in the syntax. */
type Part = Record<string, unknown>;

const BLOCK_KEYS = new Set(["body", "otherwise", "finally"]);

function isPart(value: unknown): value is Part {
  return typeof value === "object" && value !== null;
}

function isSpan(part: Part): part is Part & Span {
  return "file" in part;
}

interface Replacement {
  readonly key: string;
  /** The statements that stay, around those that are new. */
  readonly statements: readonly Statement[];
  readonly added: readonly Statement[];
  /** The way down to the block, with the node that has it last. */
  readonly holders: readonly Part[];
}

/**
 * Takes an edit inside functions into the tree that an analysis already has. Every node is its own span, so once the
 * old nodes have their new offsets, so has all that the analysis built from them.
 */
export class Graft {
  private readonly moves: (readonly [old: Span, edited: Span])[] = [];
  private readonly replacements: Replacement[] = [];
  private readonly path: Part[] = [];

  private constructor(
    private readonly old: Module,
    private readonly edited: Module,
  ) {}

  /** `undefined` when the two differ outside the bodies of functions. It changes nothing yet. */
  static between(old: Module, edited: Module): Graft | undefined {
    const graft = new Graft(old, edited);
    return graft.matches(old.body, edited.body, false) ? graft : undefined;
  }

  /** The functions whose own statements are others. */
  get changed(): FunctionDefinition[] {
    return this.replacements.flatMap(({ holders }) => functionsAmong(holders).slice(-1));
  }

  /** Those, and the functions around them, each with its counterpart. */
  get affected(): [old: FunctionDefinition, edited: FunctionDefinition][] {
    const functions = new Set<Span>(this.replacements.flatMap(({ holders }) => functionsAmong(holders)));
    return this.moves.filter(([old]) => functions.has(old)) as [FunctionDefinition, FunctionDefinition][];
  }

  /** Gives the old file the new text, and its module. The edited tree is taken apart for that. */
  apply(): Module {
    const { old, edited } = this;
    const { file } = old;
    for (const [span, { start, end }] of this.moves) Object.assign(span, { start, end });
    for (const { key, statements, added, holders } of this.replacements) {
      moveTo(file, added);
      Object.assign(holders.at(-1) ?? {}, { [key]: statements });
      holders.forEach(forget);
    }
    moveTo(file, edited.problems);
    Object.assign(file, edited.file);
    for (const changed of [file, edited.file]) forget(changed);
    return { file, body: old.body, problems: edited.problems };
  }

  /** `isSameText` says that both lie in stretches of the same text. What it notes is to be dropped if it says no. */
  private matches(old: unknown, edited: unknown, isSameText: boolean): boolean {
    if (!isPart(old) || !isPart(edited)) return Object.is(old, edited);
    const keys = Object.keys(old);
    if (keys.length !== Object.keys(edited).length || old.kind !== edited.kind) return false;
    const hasText = isSpan(old) && isSpan(edited) && !("body" in old || "cases" in old);
    if (hasText && !isSameText && textOf(old) !== textOf(edited)) return false;
    if (isSpan(old) && isSpan(edited)) this.moves.push([old, edited]);
    this.path.push(old);
    const isMatch = keys.every((key) => {
      if (isSpan(old) && (key === "file" || key === "start" || key === "end")) return true;
      const isBlock = BLOCK_KEYS.has(key) && Array.isArray(old[key]) && functionsAmong(this.path).length > 0;
      if (isBlock) this.align(key, old[key] as Statement[], edited[key] as Statement[]);
      return isBlock || this.matches(old[key], edited[key], isSameText || hasText);
    });
    this.path.pop();
    return isMatch;
  }

  private isKept(old: Statement | undefined, edited: Statement | undefined): boolean {
    const [moves, replacements] = [this.moves.length, this.replacements.length];
    if (this.matches(old, edited, false)) return true;
    [this.moves.length, this.replacements.length] = [moves, replacements];
    return false;
  }

  /** Keeps the statements that match at the start of a block and at its end. */
  private align(key: string, old: readonly Statement[], edited: readonly Statement[]): void {
    const holders = [...this.path];
    const shortest = Math.min(old.length, edited.length);
    let [head, tail] = [0, 0];
    this.path.push(old as unknown as Part);
    while (head < shortest && this.isKept(old[head], edited[head])) head++;
    while (head + tail < shortest && this.isKept(old.at(-1 - tail), edited.at(-1 - tail))) tail++;
    this.path.pop();
    if (head === old.length && head === edited.length) return;
    const added = edited.slice(head, edited.length - tail);
    this.replacements.push({
      key,
      added,
      holders,
      statements: old.toSpliced(head, old.length - head - tail, ...added),
    });
  }
}

function functionsAmong(parts: readonly Part[]): FunctionDefinition[] {
  return parts.filter(({ kind }) => kind === "function") as unknown as FunctionDefinition[];
}

function moveTo(file: SourceFile, part: unknown): void {
  if (!isPart(part)) return;
  for (const key of Object.keys(part)) {
    if (key === "file") part[key] = file;
    else moveTo(file, part[key]);
  }
}
