import { ALWAYS, and, NEVER, not } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { updateDict } from "../builtins/dict-methods.ts";
import { addToSet } from "../builtins/set-methods.ts";
import type { Interpreter } from "../interpreter.ts";
import type * as Syntax from "../syntax/nodes.ts";
import { branch, fromCondition, narrow } from "../values/choice.ts";
import { makeDict, setEntry } from "../values/dict.ts";
import { certain, insertItems, makeSequence, sequenceOf } from "../values/sequence.ts";
import { concatenate, formatField } from "../values/text.ts";
import { truthOf } from "../values/truth.ts";
import { Unknown } from "../values/unknown.ts";
import { type Item, Text, type Value } from "../values/value.ts";
import { Arguments, evaluateArguments } from "./arguments.ts";
import { getAttribute } from "./attributes.ts";
import { evaluateBroken } from "./broken.ts";
import { call } from "./calls.ts";
import { compare } from "./comparison.ts";
import { evaluateComprehension } from "./comprehensions.ts";
import { makeFunction } from "./functions.ts";
import { getItem, SliceValue } from "./items.ts";
import { itemsOf } from "./iteration.ts";
import { negate, numberValue, operate } from "./operators.ts";
import { readName, writeName, writeTo } from "./scope.ts";

/** Strings from this length on may be code, whose place is worth remembering. */
const LONG_STRING = 12;

function remembered(vm: Interpreter, value: Value, node: Syntax.Expression): Value {
  if (vm.epoch === 0 && (value instanceof Text || (typeof value === "string" && value.length >= LONG_STRING)))
    vm.literals.set(value, node);
  return value;
}

function evaluateAttribute(vm: Interpreter, node: Syntax.Attribute): Value {
  const object = evaluate(vm, node.object);
  vm.watcher?.applying?.({ kind: "attribute", name: node.name, operands: [object], site: node });
  return getAttribute(vm, object, node.name, node);
}

function evaluateSubscript(vm: Interpreter, node: Syntax.Subscript): Value {
  const object = evaluate(vm, node.object);
  const key = evaluate(vm, node.index);
  vm.watcher?.applying?.({ kind: "item", name: "", operands: [object, key], site: node });
  return getItem(vm, object, key, node);
}

function evaluateCall(vm: Interpreter, node: Syntax.Call): Value {
  const callee = evaluate(vm, node.callee);
  const args = evaluateArguments(vm, node);
  vm.watcher?.applying?.({ kind: "call", name: "", operands: [callee, ...args.positional], site: node });
  return call(vm, callee, args);
}

/** What iterating over the expression's value gives. */
export function evaluateItems(vm: Interpreter, node: Syntax.Expression, site: Span): readonly Item[] {
  const source = evaluate(vm, node);
  vm.watcher?.applying?.({ kind: "iterate", name: "", operands: [source], site: node });
  return itemsOf(vm, source, site);
}

function evaluateSequence(vm: Interpreter, node: Syntax.Sequence): Value {
  const items: Item[] = [];
  for (const item of node.items) {
    if (item.kind !== "starred") items.push(certain(evaluate(vm, item)));
    else for (const inner of evaluateItems(vm, item.value, item)) items.push(inner);
  }
  if (node.kind !== "set") return sequenceOf(vm, node.kind, items);
  return addToSet(vm, makeSequence(vm, "set", []), items);
}

function evaluateDict(vm: Interpreter, node: Syntax.Dict): Value {
  const dict = makeDict(vm);
  for (const { key, value } of node.entries) {
    if (key) setEntry(vm, dict, evaluate(vm, key), evaluate(vm, value));
    else updateDict(vm, dict, new Arguments(value, [evaluate(vm, value)]));
  }
  return dict;
}

function evaluateFormatted(vm: Interpreter, node: Syntax.FormattedString): Value {
  const pieces = node.parts.map((part) => {
    if (typeof part === "string") return part;
    const value = evaluate(vm, part.value);
    const format = part.format ? evaluateFormatted(vm, part.format) : "";
    if (typeof format === "string" && format && !part.conversion)
      vm.watcher?.applying?.({ kind: "format", name: format, operands: [value], site: part.value });
    return formatField(vm, value, part.conversion, format, part.value);
  });
  return concatenate(vm, pieces, node);
}

function evaluateCompare(vm: Interpreter, node: Syntax.Compare): Value {
  let left = evaluate(vm, node.left);
  let holds = ALWAYS;
  for (const comparison of node.comparisons) {
    const right = evaluate(vm, comparison.right);
    if (holds === ALWAYS)
      vm.watcher?.applying?.({ kind: "operator", name: comparison.operator, operands: [left, right], site: node });
    holds = and(holds, compare(vm, comparison.operator, left, right, node));
    left = right;
  }
  return fromCondition(vm, holds);
}

function evaluateBinary(vm: Interpreter, node: Syntax.Binary): Value {
  // A long `a + b + ...` leans left, and is walked without recursion.
  const chain = [node];
  let first = node.left;
  for (; first.kind === "binary"; first = first.left) chain.push(first);
  return chain.reduceRight(
    (left, link) => operate(vm, link.operator, left, evaluate(vm, link.right), link),
    evaluate(vm, first),
  );
}

function evaluateLogical(vm: Interpreter, node: Syntax.Logical): Value {
  const left = evaluate(vm, node.left);
  const truth = truthOf(vm, left);
  return branch(
    vm,
    node.operator === "and" ? truth : not(truth),
    () => evaluate(vm, node.right),
    () => narrow(vm, left),
  );
}

function evaluateConditional(vm: Interpreter, node: Syntax.Conditional): Value {
  return branch(
    vm,
    truthOf(vm, evaluate(vm, node.test)),
    () => evaluate(vm, node.then),
    () => evaluate(vm, node.otherwise),
  );
}

function evaluateSlice(vm: Interpreter, node: Syntax.Slice): Value {
  const bound = (part: Syntax.Expression | undefined): Value => (part ? evaluate(vm, part) : null);
  return new SliceValue([bound(node.lower), bound(node.upper), bound(node.step)]);
}

function evaluateYield(vm: Interpreter, node: Syntax.Yield): Value {
  const { frame } = vm;
  const value = node.value ? evaluate(vm, node.value) : null;
  if (frame.yielded && vm.path !== NEVER) {
    vm.progress++;
    insertItems(vm, frame.yielded, node.from ? itemsOf(vm, value, node) : [certain(value)]);
    if (!node.from) frame.exits.push({ when: vm.path, value, span: node, kind: "yield" });
  }
  return new Unknown("is sent to a generator", node);
}

function evaluateWalrus(vm: Interpreter, node: Syntax.Walrus): Value {
  const value = evaluate(vm, node.value);
  let { scope } = vm.frame;
  if (scope.kind !== "comprehension") writeName(vm, node.target.name, value);
  else {
    while (scope.kind === "comprehension" && scope.parent) scope = scope.parent;
    writeTo(vm, scope, node.target.name, value);
  }
  return value;
}

export function evaluate(vm: Interpreter, node: Syntax.Expression): Value {
  switch (node.kind) {
    case "name":
      return readName(vm, node.name, node);
    case "constant":
      return typeof node.value === "number"
        ? numberValue(node.value, node.float === true, node)
        : remembered(vm, node.value, node);
    case "attribute":
      return evaluateAttribute(vm, node);
    case "call":
      return evaluateCall(vm, node);
    case "list":
    case "tuple":
    case "set":
      return evaluateSequence(vm, node);
    case "dict":
      return evaluateDict(vm, node);
    case "fstring":
      return remembered(vm, evaluateFormatted(vm, node), node);
    case "subscript":
      return evaluateSubscript(vm, node);
    case "slice":
      return evaluateSlice(vm, node);
    case "compare":
      return evaluateCompare(vm, node);
    case "binary":
      return evaluateBinary(vm, node);
    case "logical":
      return evaluateLogical(vm, node);
    case "unary": {
      const operand = evaluate(vm, node.operand);
      return node.operator === "not"
        ? fromCondition(vm, not(truthOf(vm, operand)))
        : negate(vm, node.operator, operand, node);
    }
    case "conditional":
      return evaluateConditional(vm, node);
    case "comprehension":
      return evaluateComprehension(vm, node);
    case "lambda":
      return makeFunction(vm, node);
    case "walrus":
      return evaluateWalrus(vm, node);
    case "await":
    case "starred":
      return evaluate(vm, node.value);
    case "yield":
      return evaluateYield(vm, node);
    case "opaque":
      if (node.what === "literal")
        return new Unknown("is a kind of literal that is not modelled", node, { type: "object" });
      return node.what === "broken" ? evaluateBroken(vm, node) : vm.giveUp("is nested too deeply", node);
  }
}
