import type { Span } from "../../../text/source.ts";
import { Arguments } from "../../python/evaluate/arguments.ts";
import { call } from "../../python/evaluate/calls.ts";
import { evaluate } from "../../python/evaluate/expressions.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import type { Expression } from "../../python/syntax/nodes.ts";
import { certain } from "../../python/values/sequence.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { Native, type PyFunction, type Value, payloadOf } from "../../python/values/value.ts";
import { Declared, DependencyClasses } from "../../dash/api/dependencies.ts";
import { flagOf } from "../../dash/api/summarize.ts";

/** `prop(id, property, trigger=...)`, which is an Output, Input or State by where it stands. */
export class PropAnnotation extends Native {
  readonly typeName = "Annotated";
  constructor(readonly args: Arguments) {
    super();
  }
}

function dependencyIn(vm: Interpreter, annotation: Expression | undefined, isResult: boolean, site: Span): Value {
  const value = annotation ? evaluate(vm, annotation) : null;
  if (payloadOf(value, Declared)) return value;
  const triggers = value instanceof PropAnnotation ? flagOf(vm, value.args.get(3, "trigger") ?? true) : "unknown";
  if (!(value instanceof PropAnnotation) || triggers === "unknown")
    return new Unknown("is an annotation that could not be read", annotation ?? site);
  const { Output, Input, State } = vm.singleton(DependencyClasses);
  const args = new Arguments(value.args.site);
  for (const [index, name] of ["component_id", "component_property"].entries())
    args.add(certain(value.args.get(index, name) ?? null), value.args.spanOf(index, name));
  return call(vm, isResult ? Output : triggers ? Input : State, args);
}

/** The arguments that `callback` would take, for a function whose annotations name its dependencies. */
export function annotatedArguments(vm: Interpreter, { node }: PyFunction, { site }: Arguments): Arguments | undefined {
  if (node.kind !== "function" || !(node.returns ?? node.parameters.some(({ annotation }) => annotation)))
    return undefined;
  const { returns } = node;
  const several = returns?.kind === "subscript" ? returns.index : returns;
  const results = several?.kind === "tuple" || several?.kind === "list" ? several.items : several ? [several] : [];
  return new Arguments(site, [
    ...results.filter((result) => result.kind !== "constant").map((result) => dependencyIn(vm, result, true, site)),
    ...node.parameters.map((parameter) => dependencyIn(vm, parameter.annotation, false, parameter)),
  ]);
}
