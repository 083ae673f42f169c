import { and, NEVER } from "../../../conditions/condition.ts";
import { addToSet } from "../builtins/set-methods.ts";
import type { Interpreter } from "../interpreter.ts";
import type { Comprehension } from "../syntax/nodes.ts";
import { makeDict, setEntry } from "../values/dict.ts";
import { certain, insertItems, makeSequence } from "../values/sequence.ts";
import { truthOf } from "../values/truth.ts";
import { Dict, type Value } from "../values/value.ts";
import { assign } from "./assignment.ts";
import { evaluate, evaluateItems } from "./expressions.ts";
import { forEachItem } from "./loops.ts";
import { Scope } from "./scope.ts";

export function evaluateComprehension(vm: Interpreter, node: Comprehension): Value {
  const { frame, path: before } = vm;
  const { scope: outer, loop } = frame;
  const result =
    node.type === "dict" ? makeDict(vm) : makeSequence(vm, node.type === "generator" ? "iterator" : node.type, []);
  const scope = new Scope("comprehension", outer, vm.creation());

  function collect(): void {
    const key = node.key ? evaluate(vm, node.key) : null;
    const value = evaluate(vm, node.value);
    if (vm.path === NEVER) return;
    if (result instanceof Dict) setEntry(vm, result, key, value);
    else if (result.type === "set") addToSet(vm, result, [certain(value)]);
    else insertItems(vm, result, [certain(value)]);
  }

  function runClause(index: number): void {
    const clause = node.clauses[index];
    if (!clause) {
      collect();
      return;
    }
    const items = evaluateItems(vm, clause.iterable, clause.target);
    frame.scope = scope;
    forEachItem(vm, items, clause.target, (value) => {
      const inside = vm.path;
      scope.creation = vm.creation();
      assign(vm, clause.target, value);
      for (const condition of clause.conditions)
        if (vm.path !== NEVER) vm.path = and(vm.path, truthOf(vm, evaluate(vm, condition)));
      if (vm.path !== NEVER) runClause(index + 1);
      vm.path = inside;
    });
  }

  frame.loop = { broken: NEVER, continued: NEVER };
  runClause(0);
  frame.scope = outer;
  frame.loop = loop;
  vm.path = before;
  return result;
}
