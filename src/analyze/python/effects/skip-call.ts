import { LIMITS } from "../../../base/limits.ts";
import { and, openCondition } from "../../../conditions/condition.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { removeItem } from "../evaluate/items.ts";
import type { Scope } from "../evaluate/scope.ts";
import type { Interpreter } from "../interpreter.ts";
import { variablesOf } from "../runs/holder.ts";
import { override } from "../values/choice.ts";
import { mergeUnknown } from "../values/dict.ts";
import { partsOf } from "../values/parts.ts";
import { anyElement, insertItems } from "../values/sequence.ts";
import { deriveFresh, type Unknown } from "../values/unknown.ts";
import {
  Choice,
  Dict,
  Instance,
  isScalar,
  PyClass,
  type PyFunction,
  Sequence,
  unwrapped,
  type Value,
} from "../values/value.ts";
import { parametersFor, type Resolved } from "./chains.ts";
import { type PossibleChange, ChangeSearch } from "./changes.ts";

/** Makes unknown what a call may change. */
class ChangeSpreader {
  private readonly altered = new Set<Value>();

  constructor(
    private readonly vm: Interpreter,
    private readonly unknown: () => Unknown,
  ) {}

  apply(change: PossibleChange): void {
    if (change.kind === "rebinds") this.rebind(change.holder, change.name);
    else this.loosen(change.target, change.kind);
  }

  private rebind(holder: Scope | Instance | PyClass, name: string): void {
    const variables = variablesOf(holder);
    this.vm.write(holder);
    variables.set(name, override(and(this.vm.path, openCondition()), this.unknown(), variables.get(name)));
  }

  private loosen({ value, rest }: Resolved, kind: "adds" | "alters"): void {
    if (rest.length > 0 && rest[0] !== "__dict__" && !(value instanceof Choice)) return;
    if (value instanceof Instance && rest.length > 0) this.openAttributes(value);
    else this.alter(value, kind, 0);
  }

  private openAttributes(object: Instance): void {
    this.vm.write(object);
    object.rest ??= this.unknown();
  }

  alter(given: Value, kind: "adds" | "alters", depth: number): void {
    const { vm } = this;
    const value = unwrapped(given);
    if (isScalar(value) || this.altered.has(value) || depth > LIMITS.valueDepth) return;
    if (kind === "alters") this.altered.add(value);
    const isContainer = value instanceof Sequence || value instanceof Dict;
    if (value instanceof Choice || (isContainer && kind === "alters"))
      for (const part of partsOf(value)) this.alter(part, kind, depth + 1);
    if (value instanceof Instance && kind === "alters") this.openAttributes(value);
    else if (value instanceof Dict) mergeUnknown(vm, value, this.unknown());
    else if (value instanceof Sequence && value.type !== "tuple") {
      if (kind === "alters") removeItem(vm, value, undefined);
      insertItems(vm, value, [anyElement(this.unknown(), undefined)]);
    }
  }
}

/** Makes what the values hold no longer fully known. */
export function alterAll(vm: Interpreter, values: readonly Value[], unknown: () => Unknown): void {
  const spreader = new ChangeSpreader(vm, unknown);
  for (const value of values) spreader.alter(value, "alters", 0);
}

/** Stands in for a call that is not followed, or not to its end. What it may change is no longer fully known. */
export function skipCall(vm: Interpreter, callee: PyFunction, args: Arguments, mayHoldComponents: boolean): Unknown {
  const operands = [callee, ...args.values()];
  const traits = { mayHoldComponents, varies: vm.epoch > 0 || vm.repetition !== undefined };
  const unknown = (): Unknown => deriveFresh({ operation: "call", name: callee.name, operands }, args.site, traits);
  const parameters = parametersFor(callee, args.positional, (name) => args.get(undefined, name));
  const {
    watcher,
    reads: { count: reads },
  } = vm;
  // What it may change is only a guess, which no watcher is to take for a fact.
  vm.watcher = undefined;
  const search = new ChangeSearch(vm);
  search.enter(callee, parameters);
  for (const { node } of search.entered.keys()) vm.codeUse.noteSummary(node);
  const spreader = new ChangeSpreader(vm, unknown);
  for (const change of search.found) spreader.apply(change);
  vm.watcher = watcher;
  vm.reads.dismissSince(reads);
  const result = unknown();
  vm.watcher?.calledUnknown?.(result, args);
  return result;
}
