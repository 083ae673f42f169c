import { concatMap } from "../../../base/concat-map.ts";
import type { Condition } from "../../../conditions/condition.ts";
import type { Interpreter } from "../interpreter.ts";
import { Dict } from "../values/value.ts";
import type { Logged } from "./journal.ts";
import type { Reads, Read } from "./reads.ts";
import { type SharedWrite, writesTo } from "./shared-writes.ts";

/** All that comes of one run of a callback or layout function. */
export interface RunSummary<Result> {
  readonly result: Result;
  readonly reads: Reads;
  readonly writes: readonly SharedWrite[];
  /** What it registered, built and handed to unknown code. */
  readonly logged: readonly Logged[];
  readonly isOverBudget: boolean;
}

/** What the present run has so far left in things that outlive it. */
export function sharedWritesOf({ journal, epoch }: Interpreter): SharedWrite[] {
  return concatMap(journal.checkpoint?.saved ?? [], ([holder, before]) =>
    holder.creation.epoch === epoch ? [] : writesTo(holder, before),
  );
}

/**
 * Runs code that runs after start-up, and leaves the process as it was. The result must be read off the heap
 * inside `action`, since what that changes is taken back.
 */
export function isolate<Result>(vm: Interpreter, path: Condition, action: () => Result): RunSummary<Result> {
  const checkpoint = vm.journal.open();
  try {
    return vm.afterStartup(path, () => {
      const result = action();
      const writes = sharedWritesOf(vm);
      const isOver = vm.isOverBudget || vm.steps === Infinity;
      return { result, reads: vm.reads, writes, logged: checkpoint.logged.slice(), isOverBudget: isOver };
    });
  } finally {
    vm.journal.rollBack(checkpoint);
  }
}

/** The reads that a write may give another answer. */
export function readsAffectedBy({ holder, name }: SharedWrite): Read[] {
  return name === undefined || holder instanceof Dict ? [holder] : [holder, name];
}
