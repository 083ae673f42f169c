import { cachedByObject, forget } from "../../base/cached.ts";
import { type SourceFile, textOf } from "../../text/source.ts";
import type { Codebase } from "../python/codebase.ts";
import { type Effects, effectsOf } from "../python/index/effects.ts";
import { indexOf } from "../python/index/module-index.ts";
import type { Interpreter } from "../python/interpreter.ts";
import type { CodeUse } from "../python/runs/code-use.ts";
import { FixedPoint } from "../python/runs/fixed-point.ts";
import { findStatements, lastNameOf } from "../python/syntax/accessors.ts";
import { Graft } from "../python/syntax/graft.ts";
import type { Module } from "../python/syntax/nodes.ts";
import { builderCluesOf } from "./builders.ts";
import { FIXED_CLUES, mainGuardOf, registersCallback } from "./clues.ts";

/** All that the search for apps and wiring learns from a module's syntax. It decides what is run, and in which order. */
const searchResultsOf = cachedByObject((codebase: Codebase) =>
  cachedByObject((module: Module): string => {
    const index = indexOf(module);
    const definitions = findStatements(module.body, "function", "class");
    const answers = [...FIXED_CLUES, ...builderCluesOf(codebase, module.file)].map((clue) =>
      [...module.body, ...definitions].flatMap((span, position) => (clue(index, span) ? position : [])),
    );
    const called = new Set(index.calls.map(({ callee }) => lastNameOf(callee)));
    const registering = definitions.filter((node) => registersCallback(index, node));
    const guard = mainGuardOf(index);
    return JSON.stringify([
      answers,
      index.imports.map(textOf),
      registering.map(({ name }) => called.has(name.name)),
      guard && textOf(guard),
      module.file.text.includes("register_page"),
    ]);
  }),
);

/** What a search has seen of a summary when it stopped after so many references. */
function summaryText({ imports, references, changes, calls, ...rest }: Effects, read: number): string {
  const seen = [rest, references.slice(0, read), read === Infinity && [changes, calls]];
  return JSON.stringify(seen, (_, value: unknown) =>
    value instanceof Set || value instanceof Map ? [...value] : value,
  );
}

function isSameList<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** Edits that lie within the bodies of functions which start-up had nothing to do with. */
export class Revision {
  private constructor(
    private readonly codebase: Codebase,
    private readonly grafts: readonly Graft[],
    private readonly isAffected: (use: CodeUse) => boolean,
  ) {}

  /** `undefined` for any other edit. It changes nothing yet. */
  static of(codebase: Codebase, edited: readonly SourceFile[]): Revision | undefined {
    const grafts: Graft[] = [];
    for (const file of edited) {
      const old = codebase.host.read(file.path);
      if (!old) return undefined;
      if (old.text === file.text) continue;
      const [before, after] = [codebase.parser.parse(old), codebase.parser.parse(file)];
      const graft = Graft.between(before, after);
      if (!graft || searchResultsOf(codebase)(before) !== searchResultsOf(codebase)(after)) return undefined;
      grafts.push(graft);
    }
    const changed = grafts.flatMap((graft) => graft.changed);
    const summaries = grafts
      .flatMap((graft) => graft.affected)
      .map(([node, fresh]) => ({ node, before: effectsOf(node), after: effectsOf(fresh) }));
    const isAffected = ({ entered, summarised }: CodeUse): boolean =>
      changed.some((node) => entered.has(node)) ||
      summaries.some(({ node, before, after }) => {
        const read = summarised.get(node);
        return read !== undefined && summaryText(before, read) !== summaryText(after, read);
      });
    return isAffected(codebase.startup) ? undefined : new Revision(codebase, grafts, isAffected);
  }

  /**
   * Puts the edits in, and runs again what they affect. It says no when such a run would change what others have seen,
   * and the processes are then of no more use.
   */
  applyTo(processes: Iterable<Interpreter>): boolean {
    const { codebase } = this;
    for (const graft of this.grafts) codebase.parser.adopt(graft.apply());
    forget(codebase.index);
    // Whether such a function has run decides whether it is run as wiring that nothing reaches.
    const wiring = ({ entered }: CodeUse): unknown[] =>
      [...entered].filter((node) =>
        registersCallback(codebase.index.of(node.file), {
          ...node,
          start: "header" in node ? node.header.end : node.start,
        }),
      );
    const isAlike = (before: CodeUse, after: CodeUse): boolean =>
      !before.registers &&
      !after.registers &&
      isSameList([...before.lateImports], [...after.lateImports]) &&
      isSameList(wiring(before), wiring(after));
    return [...processes].every((vm) => vm.singleton(FixedPoint).revise(this.isAffected, isAlike));
  }
}
