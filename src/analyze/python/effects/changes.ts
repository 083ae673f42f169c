import type { Scope } from "../evaluate/scope.ts";
import { type Change, effectsOf, type ChainCall } from "../index/effects.ts";
import type { Interpreter } from "../interpreter.ts";
import { Instance, PyClass, PyModule, PyFunction, type Value, isScalar } from "../values/value.ts";
import { type Resolved, CallView, functionIn, parametersFor } from "./chains.ts";

/** A variable or attribute that may be set, or a value whose contents may be changed. */
export type PossibleChange =
  | { readonly kind: "rebinds"; readonly holder: Scope | Instance | PyClass; readonly name: string }
  | { readonly kind: "adds" | "alters"; readonly target: Resolved };

function resolved(view: CallView, { target, kind }: Change): PossibleChange | undefined {
  if (kind !== "rebinds") {
    const found = view.resolve(target);
    return found && { kind, target: found };
  }
  const [root, ...attributes] = target;
  const name = attributes.pop();
  if (name === undefined) return { kind, holder: view.scopeOf(root), name: root };
  const owner = view.valueOf([root, ...attributes]);
  if (owner instanceof PyModule) return { kind, holder: owner.scope, name };
  return owner instanceof Instance || owner instanceof PyClass ? { kind, holder: owner, name } : undefined;
}

/** Finds what calls may change, by the effect summaries of their functions and of those that they call. */
export class ChangeSearch {
  readonly found: PossibleChange[] = [];
  readonly entered = new Map<PyFunction, Set<Value>>();

  constructor(private readonly vm: Interpreter) {}

  enter(callee: PyFunction, parameters: ReadonlyMap<string, Value | undefined>): void {
    const holders = [...parameters.values()].filter((value) => value !== undefined).filter((value) => !isScalar(value));
    const known = this.entered.get(callee);
    if (known && holders.every((holder) => known.has(holder))) return;
    this.entered.set(callee, new Set([...(known ?? []), ...holders]));
    const view = new CallView(this.vm, callee, parameters);
    const { changes, calls } = effectsOf(callee.node);
    for (const change of changes) {
      const possible = resolved(view, change);
      if (possible) this.found.push(possible);
    }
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
}
