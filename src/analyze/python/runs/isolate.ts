import { concatMap } from "../../../base/concat-map.ts";
import type { Condition } from "../../../conditions/condition.ts";
import { isOverBudget } from "../effects/repeated-calls.ts";
import type { Interpreter } from "../interpreter.ts";
import { Dict } from "../values/value.ts";
import type { Holder } from "./holder.ts";
import type { Logged } from "./journal.ts";
import { type SharedWrite, writesTo } from "./shared-writes.ts";

/** What a run reads of the state that outlives it: a list or dict, an object as a whole, or a variable by its name. */
export type Read = Holder | string;

/** All that comes of one run of a callback or layout function. */
export interface RunSummary<Result> {
  readonly result: Result;
  readonly reads: ReadonlySet<Read>;
  readonly writes: readonly SharedWrite[];
  /** What it registered, built and handed to unknown code. */
  readonly logged: readonly Logged[];
  readonly isOverBudget: boolean;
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
      const writes = concatMap(checkpoint.saved, ([holder, before]) =>
        holder.creation.epoch === vm.epoch ? [] : writesTo(holder, before),
      );
      const isOver = isOverBudget(vm) || vm.steps === Infinity;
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
