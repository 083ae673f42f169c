import { escape } from "../values/escape.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import type { Frame } from "../evaluate/scope.ts";
import type { Interpreter } from "../interpreter.ts";
import { outlineOf } from "../values/outline.ts";
import { Instance, type PyFunction, type Value } from "../values/value.ts";
import { type Reach, reachOf, reachOfCall } from "./reach.ts";
import { skipCall } from "./skip-call.ts";
import { Unknown } from "../values/unknown.ts";
import { cachedByObject } from "../../../base/cached.ts";
import { walk } from "../syntax/walk.ts";

const REASON = "is called too often on unknown data";

/** What a run has learnt of a function that works on unknown data. */
export class Visit {
  reach: Reach | undefined = undefined;
  /** Of the arguments that it has had since the run went over its budget. */
  readonly outlines = new Set<string>();
}

const sizeOf = cachedByObject((node: PyFunction["node"]): number => {
  let size = 0;
  walk([node], () => void size++);
  return size;
});

/** A long callback may take more steps, so that the work stays in step with the size of the source. */
function budgetOf({ epoch, subject }: Interpreter): number {
  if (epoch === 0) return LIMITS.inexactStartupSteps;
  return LIMITS.inexactBodySteps + (subject ? LIMITS.inexactStepsPerNode * sizeOf(subject) : 0);
}

export function isOverBudget(vm: Interpreter): boolean {
  return vm.inexactSteps > budgetOf(vm);
}

function isWorthRepeating(vm: Interpreter, { outlines }: Visit, values: readonly Value[]): boolean {
  if (vm.inexactSteps > LIMITS.idBudgets * budgetOf(vm)) return false;
  return outlines.size < outlines.add(values.map((value) => outlineOf(value, 1)).join()).size;
}

/**
 * A run that has taken many steps on unknown data stops repeating the functions in which it took them. That bounds it by the
 * size of its code, and it still visits all of that. `undefined` means that the call is to be followed.
 */
export function skipIfRepeated(vm: Interpreter, callee: PyFunction, args: Arguments): Value | undefined {
  const visit = isOverBudget(vm) ? vm.visits.get(callee.node) : undefined;
  if (!visit) return undefined;
  const values = args.values();
  const own = (visit.reach ??= reachOfCall(vm, callee, args, "all"));
  const given = own.library ? own : reachOf(vm, values[0] instanceof Instance ? values.slice(1) : values);
  const mayBuildIds = given.library && (own.ids || given.ids);
  const mayWire = given.library && own.wiring;
  if ((mayBuildIds || mayWire) && isWorthRepeating(vm, visit, values)) return undefined;
  if (given.library) escape(vm, values);
  const result = skipCall(vm, callee, args, mayBuildIds || given.unreadValue || own.unreadValue);
  if (mayWire) return vm.giveUp(REASON, args.site);
  return mayBuildIds ? new Unknown(REASON, args.site, { mayHoldComponents: true, varies: true }) : result;
}

export function noteVisit(vm: Interpreter, { callee, inexactSteps }: Frame): void {
  if (callee && vm.inexactSteps > inexactSteps && !vm.visits.has(callee.node)) vm.visits.set(callee.node, new Visit());
}
