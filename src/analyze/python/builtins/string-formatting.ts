import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { getAttribute } from "../evaluate/attributes.ts";
import { getItem } from "../evaluate/items.ts";
import type { Interpreter } from "../interpreter.ts";
import { exactValues, liveItems } from "../values/sequence.ts";
import { concatenate, formatField } from "../values/text.ts";
import { Unknown, computed } from "../values/unknown.ts";
import { Sequence, Text, type Value, unwrapped } from "../values/value.ts";
import { unsettled } from "./native.ts";

/** The text with each match of the pattern replaced by a value. */
export function substitute(
  vm: Interpreter,
  template: string | Text,
  pattern: RegExp,
  site: Span,
  replace: (match: RegExpExecArray) => Value,
): Value {
  const pieces: Value[] = [];
  for (const part of template instanceof Text ? template.parts : [template]) {
    if (typeof part !== "string") {
      pieces.push(part.unique ? part : computed("format", [part], site, "str"));
      continue;
    }
    let end = 0;
    for (const match of part.matchAll(pattern)) {
      pieces.push(part.slice(end, match.index), replace(match));
      end = match.index + match[0].length;
    }
    pieces.push(part.slice(end));
  }
  return concatenate(vm, pieces, site);
}

const PERCENT_FIELD = /%(?:\(([^()]*)\))?([-#0 +]{0,5})(\d*|\*)(\.\d+)?([a-zA-Z%])/g;

/** `template % operand`. */
export function formatWithPercent(vm: Interpreter, template: string, operand: Value, site: Span): Value {
  const fields = [...template.matchAll(PERCENT_FIELD)].filter((match) => match[5] !== "%");
  if (fields.some((match) => match[3] === "*")) return unsettled("%", [template, operand], site, "str");
  const isTuple =
    operand instanceof Sequence ? operand.type === "tuple" : operand instanceof Unknown && fields.length > 1;
  const exact = isTuple && operand instanceof Sequence ? exactValues(vm, liveItems(vm, operand)) : undefined;
  let next = 0;
  return substitute(vm, template, PERCENT_FIELD, site, ([field, name, flags = "", width = "", precision, kind]) => {
    if (kind === "%") return "%";
    let value = operand;
    if (name !== undefined) value = getItem(vm, operand, name, site);
    else if (isTuple)
      value =
        exact || operand instanceof Unknown
          ? getItem(vm, operand, next++, site)
          : unsettled("%", [operand, next++], site);
    const isText = kind === "s" || kind === "r";
    const isWhole = (kind === "d" || kind === "i") && (Number.isInteger(unwrapped(value)) || value instanceof Unknown);
    if (precision !== undefined || !["", "-", "0"].includes(flags) || !(isText || isWhole))
      return unsettled(field, [value], site, "str");
    const padding = flags === "-" ? "<" : flags === "0" && isWhole ? "0" : ">";
    return formatField(
      vm,
      isWhole ? unwrapped(value) : value,
      isText ? kind : undefined,
      width ? padding + width : "",
      site,
    );
  });
}

const BRACE_FIELD = /\{\{|\}\}|\{([^{}!:]*)(?:!([rsa]))?(?::((?:[^{}]|\{[^{}]*\})*))?\}/g;

/** `template.format(...)`; `find` gives the argument of a position or name. */
export function formatWithBraces(
  vm: Interpreter,
  template: string | Text,
  site: Span,
  find: (key: number | string) => Value,
): Value {
  let next = 0;
  const fill = (text: string | Text): Value =>
    substitute(vm, text, BRACE_FIELD, site, ([whole, field, conversion, specification]) => {
      if (field === undefined) return whole.charAt(0);
      const [head = "", ...steps] = field.split(/(?=[.[])/);
      const asKey = (name: string): number | string => (/^\d+$/.test(name) ? Number(name) : name);
      let value = find(head === "" ? next++ : asKey(head));
      for (const step of steps)
        value = step.startsWith(".")
          ? getAttribute(vm, value, step.slice(1), site)
          : getItem(vm, value, asKey(step.slice(1, -1)), site);
      return formatField(vm, value, conversion, fill(specification ?? ""), site);
    });
  return fill(template);
}

/** The argument of a position or name, or an unknown where the call does not show it. */
export function formatArgument(args: Arguments, key: number | string): Value {
  const value = typeof key === "number" ? args.get(key) : args.get(undefined, key);
  return value === undefined
    ? unsettled("format", [key, args.moreKeywords ?? null, ...args.uncertain.map((item) => item.value)], args.site)
    : value;
}
