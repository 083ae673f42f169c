import { LIMITS } from "../../../base/limits.ts";
import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { getItem } from "../evaluate/items.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { forEachCombination, forEachOption } from "../values/choice.ts";
import { exactValues, isCertain, liveItems, makeSequence } from "../values/sequence.ts";
import { concatenate } from "../values/text.ts";
import { derive, deriveFresh, Unknown } from "../values/unknown.ts";
import { Sequence, Text, unwrapped, type Value } from "../values/value.ts";
import { afford, allStrings, entryOf, type Method, unsettled } from "./native.ts";
import { formatArgument, formatWithBraces } from "./string-formatting.ts";
import { STRING_OPERATIONS } from "./string-operations.ts";

type Str = string | Text;

/** Those that work letter by letter apply to each part of a text with unknowns. */
function byPart(vm: Interpreter, text: Text, name: string, values: readonly Value[], site: Span): Value | undefined {
  const [needle] = values;
  const replacesLetter =
    name === "replace" &&
    values.length === 2 &&
    allStrings(values) &&
    typeof needle === "string" &&
    needle.length === 1;
  if (!replacesLetter && name !== "lower" && name !== "upper") return undefined;
  const parts = text.parts.map((part) => {
    if (typeof part === "string") return apply(vm, part, name, values, site);
    return derive({ operation: "operator", name, operands: [part, ...values] }, site, {
      type: "str",
      unique: part.unique,
    });
  });
  return concatenate(vm, parts, site);
}

function hasAffix(text: Str, name: string, affix: string): boolean | undefined {
  const atStart = name === "startswith";
  const edge = text instanceof Text ? text.parts.at(atStart ? 0 : -1) : text;
  if (typeof edge !== "string") return undefined;
  const begins = (whole: string, part: string): boolean => (atStart ? whole.startsWith(part) : whole.endsWith(part));
  return begins(edge, affix) || (text instanceof Text && begins(affix, edge) ? undefined : false);
}

function testAffixes(vm: Interpreter, text: Str, name: string, given: Value): boolean | undefined {
  const affixes = given instanceof Sequence ? exactValues(vm, liveItems(vm, given))?.map(unwrapped) : [given];
  const answers = affixes?.map((affix) => (typeof affix === "string" ? hasAffix(text, name, affix) : undefined)) ?? [
    undefined,
  ];
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

function resultType(name: string): Unknown["type"] {
  if (/^is|swith$/.test(name)) return "bool";
  if (/find$|index$|^count$/.test(name)) return "number";
  return /split|partition|encode/.test(name) ? "object" : "str";
}

function apply(vm: Interpreter, text: Str, name: string, values: readonly Value[], site: Span): Value {
  const [first = null] = values;
  let result: Value | string[] | undefined;
  if (name.endsWith("swith")) result = values.length === 1 ? testAffixes(vm, text, name, first) : undefined;
  else if (text instanceof Text) result = byPart(vm, text, name, values, site);
  else if (afford(vm, text.length / 32)) result = entryOf(STRING_OPERATIONS, name)?.(text, values);
  if (Array.isArray(result)) return makeSequence(vm, name.endsWith("partition") ? "tuple" : "list", result);
  if (result !== undefined && !(typeof result === "string" && result.length > LIMITS.stringLength)) return result;
  return unsettled(name, [text, ...values], site, resultType(name));
}

function join(vm: Interpreter, separator: Str, args: Arguments): Value {
  return forEachOption(vm, args.get(0) ?? null, (source) => {
    const items = itemsOf(vm, source, args.site);
    if (items.every(isCertain)) {
      const pieces = items.map(({ value }) => forEachOption(vm, value, unwrapped));
      return concatenate(
        vm,
        pieces.flatMap((piece, index) => (index > 0 ? [separator, piece] : [piece])),
        args.site,
      );
    }
    if (source instanceof Unknown) return unsettled("join", [separator, source], args.site, "str");
    return deriveFresh(
      {
        operation: "operator",
        name: "join",
        operands: [separator, source, ...items.slice(-1).map((item) => item.value)],
      },
      args.site,
      { type: "str" },
    );
  });
}

const UNMODELLED = "center encode expandtabs isascii isprintable istitle swapcase translate".split(" ");

export function stringMethodNames(): string[] {
  return [...Object.keys(STRING_OPERATIONS), "startswith", "endswith", "join", "format", "format_map", ...UNMODELLED];
}

export function stringMethod(name: string): Method<Str> | undefined {
  if (name === "join") return join;
  if (name === "format")
    return (vm, text, args) => formatWithBraces(vm, text, args.site, (key) => formatArgument(args, key));
  if (name === "format_map")
    return (vm, text, args) =>
      formatWithBraces(vm, text, args.site, (key) => getItem(vm, args.get(0) ?? null, key, args.site));
  if (!entryOf(STRING_OPERATIONS, name) && !stringMethodNames().includes(name)) return undefined;
  return (vm, text, args) => {
    const isSplit = name === "split" || name === "rsplit";
    if (args.isOpen || (args.keywords.size > 0 && !isSplit))
      return unsettled(name, [text, ...args.values()], args.site, resultType(name));
    const given = isSplit ? [args.get(0, "sep") ?? null, args.get(1, "maxsplit") ?? -1] : args.positional;
    return forEachCombination(vm, given, (values) => apply(vm, text, name, values.map(unwrapped), args.site));
  };
}
