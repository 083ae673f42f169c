import { cachedByObject } from "../../../base/cached.ts";
import { openCondition } from "../../../conditions/condition.ts";
import { textOf } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import type { FunctionDefinition, Lambda } from "../syntax/nodes.ts";
import { optionsOf, override } from "../values/choice.ts";
import { anyElement, insertItems } from "../values/sequence.ts";
import { Unknown, deriveFresh } from "../values/unknown.ts";
import { Dict, Instance, type PyFunction, Sequence, type Value } from "../values/value.ts";
import type { Arguments } from "./arguments.ts";

const CHANGE =
  /\b(\w+)(?:\.(\w+))?(?:\.(?:append|extend|insert|add|update|setdefault)\(|\[[^\]\n]*\]\s*[+|]?=(?!=))|\b(\w+)\.(\w+)\s*(?::[^=\n]+)?[+|-]?=(?!=)|\bglobal\s+(\w+)/g;

interface Change {
  readonly name: string;
  readonly attribute: string | undefined;
  /** The name or attribute itself is assigned, not what it holds. */
  readonly rebinds: boolean;
}

const changesIn = cachedByObject((node: FunctionDefinition | Lambda): readonly Change[] => {
  const found = new Map<string, Change>();
  for (const [, held, heldAttribute, owner, attribute, global] of textOf(node).matchAll(CHANGE)) {
    const change = {
      name: held ?? owner ?? global ?? "",
      attribute: heldAttribute ?? attribute,
      rebinds: held === undefined,
    };
    found.set(JSON.stringify(change), change);
  }
  return [...found.values()];
});

function loosen(vm: Interpreter, value: Value | undefined, unknown: Unknown): void {
  for (const { value: held } of value === undefined ? [] : optionsOf(vm, value)) {
    if (held instanceof Dict) held.rest ??= unknown;
    else if (held instanceof Sequence && held.items.at(-1)?.repeats !== true)
      insertItems(vm, held, [anyElement(unknown, unknown.span)]);
  }
}

/** Stands in for a call that is not followed. What the function's text shows it to change is no longer fully known. */
export function skipCall(vm: Interpreter, callee: PyFunction, args: Arguments, mayHoldComponents: boolean): Unknown {
  const operands = [callee, ...args.values()];
  const traits = {
    mayHoldComponents:
      mayHoldComponents || operands.some((operand) => operand instanceof Unknown && operand.mayHoldComponents),
    varies: vm.epoch > 0 || vm.repetition !== undefined,
  };
  const make = (name: string): Unknown => deriveFresh({ operation: "call", name, operands }, args.site, traits);
  const { names } = callee.closure.globals;
  for (const { name, attribute, rebinds } of changesIn(callee.node)) {
    const position = callee.node.parameters.findIndex((parameter) => parameter.name === name);
    const holder = position >= 0 ? args.get(position, name) : names.get(name);
    const table = attribute === undefined ? names : holder instanceof Instance ? holder.attributes : undefined;
    const key = attribute ?? name;
    if (rebinds) table?.set(key, override(openCondition(), make(key), table.get(key)));
    else loosen(vm, attribute === undefined ? holder : table?.get(key), make(key));
  }
  const result = make(callee.name);
  vm.watcher?.calledUnknown?.(result, args);
  return result;
}
