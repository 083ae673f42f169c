import { addTo } from "../../../../base/grouping.ts";
import { type Condition, canMeet } from "../../../../conditions/condition.ts";
import type { ArgumentUse, Behaviour, ValueTest } from "../../../../model/behaviour.ts";
import type { Dependency } from "../../../../model/callback.ts";
import type { Source } from "../../../../model/trial.ts";
import { type Span, textOf } from "../../../../text/source.ts";
import { plainTypeOf, failureOf } from "../../../python/evaluate/failures.ts";
import { SliceValue } from "../../../python/evaluate/items.ts";
import type { Interpreter } from "../../../python/interpreter.ts";
import type { Parameter } from "../../../python/syntax/nodes.ts";
import { partsOf } from "../../../python/values/parts.ts";
import type { Unknown } from "../../../python/values/unknown.ts";
import { type Value, Dict, Sequence } from "../../../python/values/value.ts";
import type { BodyRun } from "../bodies.ts";
import type { Step, Operand } from "./operations.ts";

function mayBeNone({ questions }: Unknown, path: Condition): boolean {
  return !questions || canMeet(path, questions.equalities?.get(null) ?? questions.otherFalse);
}

/** Whether the step fails with `None` as the operand. The other side of an operator, if unknown, is taken for a number. */
function failsOnNone(vm: Interpreter, step: Step, { position }: Operand): boolean {
  const { kind, operands } = step;
  const isKnown = (other: Value): boolean => plainTypeOf(other) !== undefined || other instanceof SliceValue;
  const others = kind === "operator" ? operands.map((other) => (isKnown(other) ? other : 1)) : operands;
  return failureOf(vm, { ...step, operands: others.with(position, null) }) !== undefined;
}

export function argumentUsesOf(vm: Interpreter, { operations }: BodyRun): Map<Source, ArgumentUse> {
  const uses = new Map<Source, ArgumentUse>();
  for (const step of operations.steps) {
    for (const operand of step.given) {
      const known = uses.get(operand.source);
      const isKey = step.kind === "item" && operand.position === 1 && step.operands[0] instanceof Dict;
      const isMethodCall = step.kind === "call" && operand.position === 0 && !operand.isPart;
      if (isMethodCall || (known?.needsValue && !isKey) || !failsOnNone(vm, step, operand)) continue;
      uses.set(operand.source, {
        needsValue: known?.needsValue === true || mayBeNone(operand.value, step.path),
        isKey: isKey || known?.isKey === true,
      });
    }
  }
  return uses;
}

export function operandsOf({ operations }: BodyRun): Behaviour["operands"] {
  const operands = new Map<Span, Pick<Operand, "position" | "source">[]>();
  for (const { site, given } of operations.steps)
    for (const { position, source } of given) addTo(operands, site, { position, source });
  return operands;
}

export function valueTestsOf({ trace, sources }: BodyRun): ValueTest[] {
  return trace.comparisons.flatMap(({ operator, sides, site }) =>
    [sides, sides.toReversed()].flatMap(([own = null, other = null], side) => {
      const dependency = sources.get(own);
      const isListed = operator.endsWith("in") && side === 0;
      if (!dependency || !/^(==|!=|in|not in)$/.test(operator) || (isListed && !(other instanceof Sequence))) return [];
      // A constant that is worked out, as in a loop, need not match each time.
      return (isListed ? partsOf(other) : [other]).flatMap((value) =>
        (typeof value === "string" || typeof value === "number") && textOf(site).includes(String(value))
          ? [{ dependency, value, span: site, isMembership: operator.endsWith("in") && side === 1 }]
          : [],
      );
    }),
  );
}

export function parametersOf({ ownFrame, sources }: BodyRun): Map<Dependency, Parameter> {
  const { callee, args } = ownFrame ?? {};
  return new Map(
    callee?.node.parameters.flatMap((parameter, index) => {
      const isByPosition = parameter.mode === "normal" || parameter.mode === "positional-only";
      const dependency = sources.get(args?.get(isByPosition ? index : undefined, parameter.name) ?? null);
      return dependency ? [[dependency, parameter] as const] : [];
    }),
  );
}
