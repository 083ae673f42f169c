import type { Span } from "../../../text/source.ts";
import { updateDict } from "../builtins/dict-methods.ts";
import type { Interpreter } from "../interpreter.ts";
import type { AugmentedAssign, Expression, Sequence as SequenceNode } from "../syntax/nodes.ts";
import { forEachOption, narrow, optionsOf } from "../values/choice.ts";
import { insertItems, isCertain, loosened, makeSequence, sequenceOf } from "../values/sequence.ts";
import { deriveFresh, Unknown } from "../values/unknown.ts";
import { type Creation, Dict, isPrimitive, Sequence, type Value } from "../values/value.ts";
import { Arguments } from "./arguments.ts";
import { deleteAttribute, getAttribute, setAttribute } from "./attributes.ts";
import { evaluate } from "./expressions.ts";
import { getItem, positionOf, storeItem } from "./items.ts";
import { anyItem, itemsOf } from "./iteration.ts";
import { operate } from "./operators.ts";
import { readName, writeName } from "./scope.ts";

/** The value for each target, as a tuple, so that a choice of sequences unpacks to a choice for each. */
function unpacked(vm: Interpreter, targets: readonly Expression[], source: Value, site: Span): Value {
  const star = targets.findIndex((target) => target.kind === "starred");
  const items = source instanceof Unknown ? undefined : itemsOf(vm, source, site);
  const values = targets.map((target, index): Value => {
    const after = targets.length - 1 - index;
    if (!items)
      return index === star
        ? deriveFresh({ operation: "item", name: "slice", operands: [source] }, target)
        : getItem(vm, source, star >= 0 && index > star ? -1 - after : index, target);
    if (index === star) {
      const ends = [...items.slice(0, index), ...items.slice(items.length - after)];
      return sequenceOf(vm, "list", ends.every(isCertain) ? items.slice(index, items.length - after) : loosened(items));
    }
    const position =
      (star < 0 || index < star ? positionOf(items, index) : undefined) ??
      (index > star ? positionOf(items, -1 - after) : undefined);
    return position === undefined ? anyItem(vm, items, target) : (items[position]?.value ?? null);
  });
  return makeSequence(vm, "tuple", values);
}

function unpack(vm: Interpreter, node: SequenceNode, value: Value): void {
  vm.watcher?.applying?.({ kind: "iterate", name: "", operands: [value], site: node });
  const tuple = forEachOption(vm, value, (source) => unpacked(vm, node.items, source, node));
  for (const [index, target] of node.items.entries()) assign(vm, target, getItem(vm, tuple, index, target));
}

export function assign(vm: Interpreter, target: Expression, value: Value): void {
  if (target.kind === "name") writeName(vm, target.name, value);
  else if (target.kind === "attribute") setAttribute(vm, evaluate(vm, target.object), target.name, value, target);
  else if (target.kind === "subscript")
    storeItem(vm, evaluate(vm, target.object), evaluate(vm, target.index), value, target);
  else if (target.kind === "tuple" || target.kind === "list") unpack(vm, target, value);
  else if (target.kind === "starred") assign(vm, target.value, value);
}

function creationOf(holder: Value): Creation | undefined {
  return !isPrimitive(holder) && "creation" in holder ? holder.creation : undefined;
}

function augmented(vm: Interpreter, node: AugmentedAssign, current: Value, creation: Creation | undefined): Value {
  const operand = evaluate(vm, node.value);
  const happensOften = creation !== undefined && (creation.epoch !== vm.epoch || creation.repetition !== vm.repetition);
  const isMutable = (value: Value): boolean =>
    (value instanceof Sequence && value.type === "list" && node.operator === "+") ||
    (value instanceof Dict && node.operator === "|");
  if (!optionsOf(vm, current).some((option) => isMutable(option.value))) {
    const isCounter = optionsOf(vm, current).every(
      (option) => typeof option.value === "number" || typeof option.value === "string",
    );
    if (happensOften && isCounter)
      return new Unknown("changes each time that this runs", node.target, { varies: true });
    return operate(vm, node.operator, current, operand, node);
  }
  return forEachOption(vm, current, (old) => {
    if (!isMutable(old)) return operate(vm, node.operator, old, narrow(vm, operand), node);
    if (old instanceof Sequence) insertItems(vm, old, itemsOf(vm, operand, node.value));
    else if (old instanceof Dict) updateDict(vm, old, new Arguments(node, [operand]));
    return old;
  });
}

export function assignAugmented(vm: Interpreter, node: AugmentedAssign): void {
  const { target } = node;
  if (target.kind === "name") {
    const { scope } = vm.frame;
    const { creation } = scope.redirects?.get(target.name) ?? scope;
    writeName(vm, target.name, augmented(vm, node, readName(vm, target.name, target), creation));
  } else if (target.kind === "attribute") {
    const holder = evaluate(vm, target.object);
    setAttribute(
      vm,
      holder,
      target.name,
      augmented(vm, node, getAttribute(vm, holder, target.name, target), creationOf(holder)),
      target,
    );
  } else if (target.kind === "subscript") {
    const holder = evaluate(vm, target.object);
    const key = evaluate(vm, target.index);
    vm.watcher?.applying?.({ kind: "item", name: "", operands: [holder, key], site: target });
    storeItem(vm, holder, key, augmented(vm, node, getItem(vm, holder, key, target), creationOf(holder)), target);
  }
}

export function remove(vm: Interpreter, target: Expression): void {
  if (target.kind === "subscript")
    storeItem(vm, evaluate(vm, target.object), evaluate(vm, target.index), undefined, target);
  else if (target.kind === "attribute") deleteAttribute(vm, evaluate(vm, target.object), target.name);
}
