import { isApproximate } from "../../../../conditions/condition.ts";
import type { SwallowedStop, Behaviour } from "../../../../model/behaviour.ts";
import { findStatements, lastNameOf } from "../../../python/syntax/accessors.ts";
import { type Value, Instance, PyClass, isPrimitive, NativeFunction } from "../../../python/values/value.ts";
import { PatchValue } from "../../api/updates.ts";
import type { BodyRun } from "../bodies.ts";
import type { Step } from "./operations.ts";

function isPreventUpdate(exception: Value): boolean {
  const cls = exception instanceof Instance ? exception.cls : exception;
  return cls instanceof PyClass && cls.mro.some(({ name }) => name === "PreventUpdate");
}

/** A handler that raises may pass it on, by a test that was not followed. */
export function swallowedStopsOf({ operations }: BodyRun): SwallowedStop[] {
  return operations.caught.flatMap(({ raised: { exception, span, when }, handler }) => {
    const isBroad = !handler.type || /^(Base)?Exception$/.test(lastNameOf(handler.type) ?? "");
    const isSwallowed = isBroad && isPreventUpdate(exception) && findStatements(handler.body, "raise").length === 0;
    return isSwallowed ? [{ span, handler: handler.type ?? handler, when }] : [];
  });
}

type PatchRead = Behaviour["patchReads"][number];

/** A `Patch` has an item under every key and an attribute of every name, each a `Patch` again. */
function effectOn({ kind, name, operands }: Step): PatchRead["effect"] | undefined {
  const [first, second] = operands.map((operand) => operand instanceof PatchValue);
  const [callee] = operands;
  if (kind === "iterate" || (kind === "operator" && name.endsWith("in") && second)) return "hangs";
  if (kind === "operator") {
    if (/^[<>]=?$/.test(name)) return "raises";
    return /^[!=]=$/.test(name) && operands.some(isPrimitive) ? "is-constant" : undefined;
  }
  if (kind !== "call") return undefined;
  const isBuiltIn = callee instanceof NativeFunction || (callee instanceof PyClass && !callee.definition);
  return first || (second && isBuiltIn && /^(len|int|float|round|abs|range)$/.test(callee.name)) ? "raises" : undefined;
}

export function patchReadsOf({ operations }: BodyRun): PatchRead[] {
  return operations.steps.flatMap((step) => {
    const readsPatch = step.operands.some((operand) => operand instanceof PatchValue);
    const effect = readsPatch && !isApproximate(step.path) ? effectOn(step) : undefined;
    return effect ? [{ span: step.site, effect }] : [];
  });
}
