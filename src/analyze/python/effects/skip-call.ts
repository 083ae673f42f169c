import { LIMITS } from "../../../base/limits.ts";
import { and, openCondition } from "../../../conditions/condition.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { removeItem } from "../evaluate/items.ts";
import type { Scope } from "../evaluate/scope.ts";
import { type ChainCall, type Change, effectsOf } from "../index/effects.ts";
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
  PyModule,
  Sequence,
  unwrapped,
  type Value,
} from "../values/value.ts";
import { CallView, functionIn, parametersFor, type Resolved } from "./chains.ts";

/** Makes unknown all that a call may change, by the effect summaries of its function and of those that it calls. */
class ChangeSpreader {
  private readonly entered = new Map<PyFunction, Set<Value>>();
  private readonly altered = new Set<Value>();

  constructor(
    private readonly vm: Interpreter,
    private readonly unknown: () => Unknown,
  ) {}

  enter(callee: PyFunction, parameters: ReadonlyMap<string, Value | undefined>): void {
    const holders = [...parameters.values()].filter((value) => value !== undefined).filter((value) => !isScalar(value));
    const known = this.entered.get(callee);
    if (known && holders.every((holder) => known.has(holder))) return;
    this.entered.set(callee, new Set([...(known ?? []), ...holders]));
    const view = new CallView(this.vm, callee, parameters);
    this.vm.codeUse.noteSummary(callee.node);
    const { changes, calls } = effectsOf(callee.node);
    for (const change of changes) this.apply(view, change);
    for (const call of calls) this.follow(view, call);
  }

  private follow(view: CallView, { callee: chain, positional, keywords }: ChainCall): void {
    const called = view.valueOf(chain) ?? null;
    const inner = functionIn(called instanceof PyClass ? (called.lookUp("__init__") ?? null) : called);
    if (!inner) return;
    const first = called instanceof PyClass || inner.self !== undefined ? [inner.self] : [];
    const values = [...first, ...positional.map((each) => view.valueOf(each))];
    this.enter(
      inner.callee,
      parametersFor(inner.callee, values, (name) => view.valueOf(keywords.get(name))),
    );
  }

  private apply(view: CallView, { target, kind }: Change): void {
    const [root, ...attributes] = target;
    const name = attributes.pop();
    if (kind !== "rebinds") this.loosen(view.resolve(target), kind);
    else if (name === undefined) this.rebind(view.scopeOf(root), root);
    else {
      const owner = view.valueOf([root, ...attributes]);
      if (owner instanceof PyModule) this.rebind(owner.scope, name);
      else if (owner instanceof Instance || owner instanceof PyClass) this.rebind(owner, name);
    }
  }

  private rebind(holder: Scope | Instance | PyClass, name: string): void {
    const variables = variablesOf(holder);
    this.vm.write(holder);
    variables.set(name, override(and(this.vm.path, openCondition()), this.unknown(), variables.get(name)));
  }

  private loosen(resolved: Resolved | undefined, kind: "adds" | "alters"): void {
    if (!resolved) return;
    const { value, rest } = resolved;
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
  new ChangeSpreader(vm, unknown).enter(callee, parameters);
  const result = unknown();
  vm.watcher?.calledUnknown?.(result, args);
  return result;
}
