import { ALWAYS } from "../../../conditions/condition.ts";
import type { Interpreter } from "../interpreter.ts";
import type { Parameter } from "../syntax/nodes.ts";
import { override } from "../values/choice.ts";
import { hashOf, makeDict } from "../values/dict.ts";
import { escape } from "../values/escape.ts";
import { anyElement, certain, sequenceOf } from "../values/sequence.ts";
import { Unknown, deriveFresh } from "../values/unknown.ts";
import type { PyFunction, Value } from "../values/value.ts";
import type { Arguments } from "./arguments.ts";
import { anyItem } from "./iteration.ts";
import type { Scope } from "./scope.ts";

export interface ArgumentProblem {
  readonly positionalGiven: number;
  readonly positionalAccepted: number;
  readonly missing: readonly string[];
  readonly unexpectedKeywords: readonly string[];
}

function unknownParameter(parameter: Parameter, args: Arguments): Unknown {
  const traits = {
    label: parameter.name,
    mayHoldComponents: args.lenient === "anything",
    varies: args.lenient === "data",
  };
  return new Unknown("is a parameter whose caller is not known", parameter, traits);
}

/** The value of a parameter that no argument surely fills, when some argument may. */
function uncertainValue(vm: Interpreter, parameter: Parameter, args: Arguments): Value | undefined {
  if (args.lenient) return unknownParameter(parameter, args);
  if (args.uncertain.length > 0 && parameter.mode !== "keyword-only") {
    const operands = args.uncertain.map((item) => item.value);
    if (operands.some((operand) => !(operand instanceof Unknown))) return anyItem(vm, args.uncertain, parameter);
    return deriveFresh({ operation: "operator", name: "*", operands }, parameter, { label: parameter.name });
  }
  if (!args.moreKeywords) return undefined;
  return deriveFresh({ operation: "item", name: "", operands: [args.moreKeywords, parameter.name] }, parameter, {
    label: parameter.name,
  });
}

/** Fills the scope of a call. What does not fit is reported, and unknown inside. */
export function bindParameters(
  vm: Interpreter,
  callee: PyFunction,
  args: Arguments,
  scope: Scope,
): ArgumentProblem | undefined {
  const unused = args.keywords.size > 0 ? new Set(args.keywords.keys()) : undefined;
  const missing: string[] = [];
  let position = 0;
  let takesRest = false;
  for (const parameter of callee.node.parameters) {
    const { name, mode } = parameter;
    if (mode === "rest") {
      takesRest = true;
      const more = args.lenient ? [anyElement(unknownParameter(parameter, args), parameter)] : [];
      scope.names.set(
        name,
        sequenceOf(vm, "tuple", [...args.positional.slice(position).map(certain), ...args.uncertain, ...more]),
      );
    } else if (mode === "keywords") {
      const dict = makeDict(vm);
      for (const [key, { value, when }] of args.keywords)
        if (unused?.delete(key)) dict.entries.set(hashOf(key), { key, value, when, repeats: false });
      dict.rest = args.lenient ? unknownParameter(parameter, args) : args.moreKeywords;
      scope.names.set(name, dict);
    } else {
      let value = mode === "keyword-only" ? undefined : args.positional[position++];
      const keyword = value === undefined && mode !== "positional-only" ? args.keywords.get(name) : undefined;
      if (keyword) {
        unused?.delete(name);
        value = override(keyword.when, keyword.value, callee.defaults.get(name));
      } else if (value === undefined) {
        const fallback = callee.defaults.get(name);
        value = uncertainValue(vm, parameter, args);
        if (value === undefined) value = fallback;
        else if (fallback !== undefined) escape(vm, [fallback]);
      }
      if (value === undefined) missing.push(name);
      scope.names.set(name, value === undefined ? unknownParameter(parameter, args) : value);
    }
  }
  const unexpectedKeywords = unused?.size ? [...unused].filter((name) => args.keywords.get(name)?.when === ALWAYS) : [];
  const tooMany = !takesRest && args.positional.length > position;
  if (args.lenient || (!tooMany && missing.length === 0 && unexpectedKeywords.length === 0)) return undefined;
  return {
    positionalGiven: args.positional.length,
    positionalAccepted: takesRest ? Infinity : position,
    missing,
    unexpectedKeywords,
  };
}
