import { ALWAYS } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { someItem } from "../builtins/item-walk.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { branch } from "../values/choice.ts";
import { exactValues } from "../values/sequence.ts";
import { Unknown, derive } from "../values/unknown.ts";
import type { Value } from "../values/value.ts";

export interface RecordField {
  readonly name: string;
  readonly keywordOnly?: boolean;
  readonly fallback?: () => Value;
}

/** What `namedtuple` or `Enum` is given as its names: one string of them, or a collection whose items are all known. */
export function listedNames(vm: Interpreter, listed: Value, site: Span): Value[] | undefined {
  return typeof listed === "string"
    ? listed.split(/[\s,]+/).filter(Boolean)
    : exactValues(vm, itemsOf(vm, listed, site));
}

/** The value of each field of a dataclass or named tuple, from the arguments of its constructor. */
export function bindFields(vm: Interpreter, fields: readonly RecordField[], args: Arguments): Map<string, Value> {
  let position = 0;
  const valueOf = ({ name, keywordOnly, fallback }: RecordField): Value => {
    const given = keywordOnly ? undefined : args.positional[position++];
    if (given !== undefined) return given;
    const otherwise = (): Value => {
      if (args.uncertain.length > 0 && !keywordOnly) return someItem(vm, args.uncertain, args.site);
      if (args.moreKeywords)
        return derive({ operation: "item", name: "", operands: [args.moreKeywords, name] }, args.site, { label: name });
      return fallback && !args.lenient
        ? fallback()
        : new Unknown("is a field that is set at run time", args.site, {
            label: name,
            mayHoldComponents: args.lenient === "anything",
          });
    };
    const keyword = args.keywords.get(name);
    if (!keyword) return otherwise();
    return keyword.when === ALWAYS ? keyword.value : branch(vm, keyword.when, () => keyword.value, otherwise);
  };
  return new Map(fields.map((field) => [field.name, valueOf(field)]));
}
