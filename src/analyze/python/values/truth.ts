import { LIMITS } from "../../../base/limits.ts";
import {
  ALWAYS,
  and,
  anyOf,
  type Condition,
  conditionAbout,
  NEVER,
  not,
  openCondition,
} from "../../../conditions/condition.ts";
import { callMethod } from "../evaluate/calls.ts";
import type { Interpreter } from "../interpreter.ts";
import { optionsOf } from "./choice.ts";
import { originsOf, type Questions, Unknown } from "./unknown.ts";
import {
  Choice,
  Dict,
  Instance,
  isPrimitive,
  type Item,
  Native,
  type Primitive,
  Sequence,
  Text,
  type Value,
} from "./value.ts";

export function known(holds: boolean): Condition {
  return holds ? ALWAYS : NEVER;
}

const SETTINGS = /^(os\.environ|sys\.argv|argparse|decouple)\b/;

function questionAbout(vm: Interpreter, value: Unknown): Condition {
  const isSetting = originsOf(value).some(({ external }) => external !== undefined && SETTINGS.test(external));
  return conditionAbout(
    isSetting || vm.epoch === 0 ? { label: value.label, isSetting } : undefined,
    vm.isShared(value),
  );
}

function questionsOf(vm: Interpreter, value: Unknown): Questions {
  if (value.questions) return value.questions;
  // At start-up, two like calls such as `flags.enabled("x")` are taken to give one answer.
  const structuralKey = vm.epoch === 0 && value.derivation && !value.varies ? value.structuralKey : undefined;
  let questions = structuralKey === undefined ? undefined : vm.sharedQuestions.get(structuralKey);
  if (!questions) {
    const truth = value.unique ? ALWAYS : questionAbout(vm, value);
    questions = { truth, equalities: undefined, otherTrue: truth, otherFalse: not(truth) };
    if (structuralKey !== undefined) vm.sharedQuestions.set(structuralKey, questions);
  }
  return (value.questions = questions);
}

/** Being equal to one constant excludes being equal to another, and settles the unknown's truth. */
export function equalsConstant(vm: Interpreter, value: Unknown, constant: Primitive): Condition {
  const isString = typeof constant === "string";
  if (
    value.unique ||
    (value.type && (constant === null || (value.type === "str") !== isString) && value.type !== "object")
  )
    return NEVER;
  if (value.type === "object" && constant === null) return NEVER;
  const questions = questionsOf(vm, value);
  const key = typeof constant === "boolean" ? Number(constant) : constant;
  let condition = questions.equalities?.get(key);
  if (!condition) {
    const side = constant ? "otherTrue" : "otherFalse";
    const onlyOneOnItsSide = value.type === "bool" || (!constant && value.type !== undefined);
    const answer = onlyOneOnItsSide ? ALWAYS : questionAbout(vm, value);
    condition = and(questions[side], answer);
    questions[side] = and(questions[side], not(answer));
    (questions.equalities ??= new Map()).set(key, condition);
  }
  return condition;
}

function hasItems(vm: Interpreter, items: Iterable<Item>): Condition {
  const conditions: Condition[] = [];
  for (const { when, repeats, value } of items) {
    if (when === ALWAYS && !repeats) return ALWAYS;
    const source =
      repeats && value instanceof Unknown && value.derivation?.operation === "element"
        ? value.derivation.operands[0]
        : undefined;
    // A copy of an unknown collection is empty when that is.
    conditions.push(
      repeats && when === ALWAYS ? (source instanceof Unknown ? truthOf(vm, source) : openCondition()) : when,
    );
  }
  if (conditions.length <= LIMITS.conditionalItems) return anyOf(conditions);
  return conditions.some((when) => vm.decide(when)) ? ALWAYS : openCondition();
}

function truthOfChoice(vm: Interpreter, choice: Choice): Condition {
  return anyOf(optionsOf(vm, choice).map((option) => and(option.when, truthOf(vm, option.value))));
}

/** When the value counts as true. */
export function truthOf(vm: Interpreter, value: Value): Condition {
  if (isPrimitive(value)) return known(Boolean(value));
  if (value instanceof Unknown) return questionsOf(vm, value).truth;
  if (value instanceof Choice) return truthOfChoice(vm, value);
  if (value instanceof Text) return value.parts.some((part) => typeof part === "string") ? ALWAYS : openCondition();
  if (value instanceof Sequence) {
    vm.noteRead(value.creation, value);
    return value.type === "iterator" ? ALWAYS : hasItems(vm, value.items);
  }
  if (value instanceof Dict) {
    vm.noteRead(value.creation, value);
    return anyOf([hasItems(vm, value.entries.values()), value.rest ? truthOf(vm, value.rest) : NEVER]);
  }
  if (value instanceof Instance) {
    const site = vm.frame.statement;
    const answer = site && (callMethod(vm, value, "__bool__", [], site) ?? callMethod(vm, value, "__len__", [], site));
    const stand = answer === undefined ? value.inner : answer;
    return stand === undefined || stand instanceof Instance ? ALWAYS : truthOf(vm, stand);
  }
  return (value instanceof Native ? value.truth?.(vm) : undefined) ?? ALWAYS;
}
