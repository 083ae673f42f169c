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
import { ALWAYS, barringExceptions } from "../../../conditions/condition.ts";

const REASON = "is called too often on unknown data";

/** What a run has learnt of a function that works on unknown data. */
export class Visit {
  reach: Reach | undefined = undefined;
  /** Of the arguments that it has had since the run went over its budget. */
  readonly outlines = new Set<string>();
}

function isWorthRepeating(vm: Interpreter, { outlines }: Visit, values: readonly Value[]): boolean {
  if (vm.inexactSteps > LIMITS.idBudgets * vm.budget) return false;
  return outlines.size < outlines.add(values.map((value) => outlineOf(value, 1)).join()).size;
}

/**
 * A run that has taken many steps on unknown data stops repeating the functions in which it took them. That bounds it by the
 * size of its code, and it still visits all of that. `undefined` means that the call is to be followed.
 */
export function skipIfRepeated(vm: Interpreter, callee: PyFunction, args: Arguments): Value | undefined {
  const visit = vm.isOverBudget ? vm.visits.get(callee.node) : undefined;
  if (!visit) return undefined;
  const values = args.values();
  const own = (visit.reach ??= reachOfCall(vm, callee, args, "all"));
  const given = own.library ? own : reachOf(vm, values[0] instanceof Instance ? values.slice(1) : values);
  const mayBuildIds = given.library && (own.ids || given.ids);
  const mayWire = given.library && own.wiring;
  // What start-up is sure to build is worth its cost.
  if (given.library && vm.epoch === 0 && barringExceptions(vm.path) === ALWAYS) return undefined;
  if ((mayBuildIds || mayWire) && isWorthRepeating(vm, visit, values)) return undefined;
  if (given.library) escape(vm, values);
  const result = skipCall(vm, callee, args, mayBuildIds || given.unreadValue || own.unreadValue);
  if (mayWire) return vm.giveUp(REASON, args.site);
  return mayBuildIds ? new Unknown(REASON, args.site, { mayHoldComponents: true, varies: true }) : result;
}

export function noteVisit(vm: Interpreter, { callee, inexactSteps }: Frame): void {
  if (callee && vm.inexactSteps > inexactSteps && !vm.visits.has(callee.node)) vm.visits.set(callee.node, new Visit());
}
