import { externalName, meaningOf } from "../../analyze/python/index/meaning.ts";
import { findAll, type NodeOf } from "../../analyze/python/syntax/accessors.ts";
import type { Comprehension, Expression } from "../../analyze/python/syntax/nodes.ts";
import { childrenOf } from "../../analyze/python/syntax/walk.ts";
import { Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";
import { isSetAsAttribute } from "../source/uses.ts";
import { isLogCall } from "./builtins.ts";
import { evaluateCall } from "./calls.ts";
import { cannotCompare, compared, negated } from "./comparisons.ts";
import { attempt, passOn, type ProofFrame, raise, setVariable } from "./run.ts";
import { contextMember, TRIGGER_MEMBERS } from "./scenario.ts";
import { assign } from "./statements.ts";
import {
  answer,
  bag,
  blurred,
  constant,
  container,
  either,
  from,
  itemsIn,
  list,
  truthOf,
  UNKNOWN,
  type Value,
} from "./value.ts";

const MAX_STEPS = 200_000;

/** The expression's value in the frame's scenario. In the callback itself, it is noted too. */
export function evaluate(frame: ProofFrame, node: Expression): Value {
  const { run } = frame;
  if (++run.steps > MAX_STEPS) throw new Skip("trigger-use", frame.definition.header, "its body is too long to follow");
  const value = attempt(() => valueOf(frame, node));
  if (!value) run.impure.add(node);
  if (value?.kind === "unknown" && node.kind !== "name") run.doubts++;
  const noted = value ?? { kind: "raised" };
  if (frame.depth === 0) run.values.set(node, either([run.values.get(node) ?? noted, noted]));
  return run.guide.get(node) ?? value ?? passOn();
}

function valueOf(frame: ProofFrame, node: Expression): Value {
  switch (node.kind) {
    case "constant":
      return constant(node.value);
    case "name":
      return frame.variables?.get(node.name) ?? outerValue(frame, node);
    case "attribute":
      return attribute(frame, node);
    case "subscript":
      return item(frame, node, evaluate(frame, node.object), evaluate(frame, node.index));
    case "call":
      return evaluateCall(frame, node);
    case "logical":
      return logical(frame, node);
    case "unary": {
      const operand = evaluate(frame, node.operand);
      if (node.operator === "not") return answer(negated(truthOf(operand)), operand);
      const isNumber = operand.kind === "constant" && typeof operand.value === "number" && node.operator === "-";
      return isNumber ? constant(-Number(operand.value)) : blurred(operand);
    }
    case "compare":
      return comparison(frame, node);
    case "conditional": {
      const test = evaluate(frame, node.test);
      const truth = truthOf(test);
      if (truth !== undefined) return from(evaluate(frame, truth ? node.then : node.otherwise), answer(truth, test));
      const ways = [node.then, node.otherwise].flatMap((way) => attempt(() => evaluate(frame, way)) ?? []);
      return ways.length > 0 ? either(ways) : raise(frame, node);
    }
    case "list":
    case "tuple":
    case "set": {
      const items = node.items.map((each) => evaluate(frame, each));
      if (!node.items.some(({ kind }) => kind === "starred")) return list(items);
      const parts = items.map((each, index) => itemsIn(node.items[index]?.kind === "starred" ? each : list([each])));
      return bag(
        parts.flatMap(({ possible }) => possible),
        parts.flatMap(({ certain }) => certain),
      );
    }
    case "starred":
      return evaluate(frame, node.value);
    case "dict": {
      const entries = node.entries.map(
        ({ key, value }) => [key && evaluate(frame, key), evaluate(frame, value)] as const,
      );
      const named = entries.flatMap(([key, value]) =>
        key?.kind === "constant" && typeof key.value === "string" ? [[key.value, value] as const] : [],
      );
      const parts = entries.flat().filter((part) => part !== undefined);
      return named.length === entries.length
        ? container({ kind: "dict", entries: new Map(named) }, parts)
        : blurred(...parts);
    }
    case "comprehension":
      return comprehension(frame, node);
    case "binary":
      return binary(node.operator, evaluate(frame, node.left), evaluate(frame, node.right));
    case "walrus": {
      const value = evaluate(frame, node.value);
      // It may stand in an operand that Python skips, so the old value may stay.
      assign(frame, node.target, either([frame.variables?.get(node.target.name) ?? value, value]));
      return value;
    }
    case "lambda":
      frame.closures.add(node);
      return UNKNOWN;
    default:
      if (node.kind === "await" || node.kind === "yield") frame.run.effects.push(node);
      return from(UNKNOWN, ...childrenOf(node).map((child) => evaluate(frame, child as Expression)));
  }
}

function immutable(node: Expression): Value | undefined {
  if (node.kind === "constant") return constant(node.value);
  const items = node.kind === "tuple" ? node.items.map(immutable) : [undefined];
  return items.every((each) => each !== undefined) ? list(items) : undefined;
}

/** The value of a name that is no variable of the function. */
function outerValue({ run }: ProofFrame, node: NodeOf<"name" | "attribute">): Value {
  const meaning = meaningOf(run.code, node);
  if (meaning?.kind === "value") {
    const value = immutable(meaning.node);
    return value && !isSetAsAttribute(run.code, node.name) ? value : UNKNOWN;
  }
  const name = externalName(run.code, node);
  if (name === "dash.ctx" || name === "dash.callback_context") return { kind: "context", derived: true };
  return name === "dash.no_update" ? { kind: "no-update" } : UNKNOWN;
}

/** Whether a list is only tested for being empty, asked for its first item, or logged. */
function needsOnlyFirst(code: Code, node: Expression): boolean {
  const parent = code.parentOf(node);
  if (parent?.kind === "subscript") return parent.index.kind === "constant" && parent.index.value === 0;
  if (parent?.kind === "logical")
    return (parent.operator === "and" && parent.left === node) || needsOnlyFirst(code, parent);
  if (parent?.kind === "if" || parent?.kind === "conditional") return parent.test === node;
  return parent?.kind === "unary" || code.ancestorsOf(node).some((each) => each.kind === "call" && isLogCall(each));
}

function attribute(frame: ProofFrame, node: NodeOf<"attribute">): Value {
  const object = evaluate(frame, node.object);
  const { run } = frame;
  if (object.kind === "context") {
    if (node.name === "triggered_id") run.roots.add(node);
    else if (TRIGGER_MEMBERS.has(node.name) && !needsOnlyFirst(run.code, node)) run.listsTriggers = true;
    return contextMember(run.scenario, node.name);
  }
  if (object.holdsId && frame.depth > 0) run.attributeReads.push(node);
  if (object.kind === "id") return object.entries.get(node.name) ?? raise(frame, node);
  if (object.kind === "constant" && object.value === null) return raise(frame, node);
  return object.derived ? blurred(object) : outerValue(frame, node);
}

function item(frame: ProofFrame, node: Expression, object: Value, index: Value): Value {
  const key = index.kind === "constant" ? index.value : undefined;
  if (object.kind === "id") return typeof key === "string" ? (object.entries.get(key) ?? raise(frame, node)) : UNKNOWN;
  if (object.kind === "constant" && (object.value === null || typeof key === "string")) return raise(frame, node);
  const found =
    object.kind === "dict" && typeof key === "string"
      ? object.entries.get(key)
      : object.kind === "list" && typeof key === "number"
        ? object.items.at(key)
        : undefined;
  if (found) return from(found, object);
  const isSlice = node.kind === "subscript" && node.index.kind === "slice";
  if (object.kind !== "bag" || typeof key === "string") return from(blurred(object), index);
  if (isSlice) return bag(itemsIn(object).possible, []);
  return object.possible.length > 0 ? either(itemsIn(object).possible) : raise(frame, node);
}

function logical(frame: ProofFrame, node: NodeOf<"logical">): Value {
  const left = evaluate(frame, node.left);
  const truth = truthOf(left);
  const deciding = node.operator === "or";
  if (truth === deciding) return left;
  if (truth !== undefined) return from(evaluate(frame, node.right), answer(truth, left));
  const right = attempt(() => evaluate(frame, node.right));
  const stopped: Value = { ...blurred(left), kind: "unknown", truth: deciding };
  // `items or []` is `items`, unless that can be `None`.
  if (deciding && right && truthOf(right) === false && right.kind !== "constant")
    if ((left.kind === "argument" && left.filled) || left.kind === "bag") return left;
  return right ? either([stopped, right]) : stopped;
}

function comparison(frame: ProofFrame, node: NodeOf<"compare">): Value {
  const operands = [node.left, ...node.comparisons.map(({ right }) => right)].map((each) => evaluate(frame, each));
  const [left = UNKNOWN, right = UNKNOWN] = operands;
  const [first] = node.comparisons;
  if (!first || operands.length > 2) return answer(undefined, ...operands);
  if (cannotCompare(left, first.operator, right)) return raise(frame, node);
  return answer(compared(frame.run, left, first.operator, right), left, right);
}

function binary(operator: string, left: Value, right: Value): Value {
  const isList = (value: Value): boolean => value.kind === "list" || value.kind === "bag";
  if (operator === "*" && isList(left)) return bag(itemsIn(left).possible, []);
  if (operator === "+" && isList(left) && isList(right)) {
    const [a, b] = [itemsIn(left), itemsIn(right)];
    return bag([...a.possible, ...b.possible], [...a.certain, ...b.certain]);
  }
  const [a, b] = [left, right].map((value) =>
    value.kind === "constant" && typeof value.value === "boolean" ? value.value : undefined,
  );
  if (a === undefined || b === undefined || (operator !== "|" && operator !== "&")) return blurred(left, right);
  return answer(operator === "|" ? a || b : a && b, left, right);
}

function comprehension(frame: ProofFrame, node: Comprehension): Value {
  const outer = frame.variables;
  const [possible, certain]: [Value[], Value[]] = [[], []];
  const sources: Value[] = [];
  const follow = (depth: number, sure: boolean): void => {
    const clause = node.clauses[depth];
    if (!clause) {
      if (node.key) sources.push(evaluate(frame, node.key));
      return void (sure ? certain : possible).push(evaluate(frame, node.value));
    }
    const iterable = evaluate(frame, clause.iterable);
    sources.push(iterable);
    const items = itemsIn(iterable);
    const passes = [
      ...items.possible.map((each) => [each, false] as const),
      ...items.certain.map((each) => [each, sure] as const),
    ];
    for (const [each, isThere] of passes) {
      attempt(() => {
        assign(frame, clause.target, each);
        let passed = true;
        for (const condition of clause.conditions) {
          const truth = truthOf(evaluate(frame, condition));
          if (truth === false) return;
          passed &&= truth === true;
        }
        follow(depth + 1, isThere && passed);
      });
    }
  };
  frame.variables = new Map(outer);
  try {
    follow(0, true);
  } finally {
    frame.variables = outer;
  }
  // `:=` sets a variable of the function around the comprehension.
  for (const { target } of findAll([node], "walrus"))
    setVariable(frame, target.name, frame.history.get(target.name) ?? UNKNOWN);
  return from(node.type === "dict" ? blurred(...possible) : bag(possible, certain), ...sources);
}
