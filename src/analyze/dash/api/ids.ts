import { concatMap } from "../../../base/concat-map.ts";
import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, type Condition, NEVER, not } from "../../../conditions/condition.ts";
import type { Id, Scalar, Wildcard } from "../../../model/id.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { Choice, Dict, Instance, isPrimitive, Native, Text, unwrapped, type Value } from "../../python/values/value.ts";
import { typeNameOf } from "./summarize.ts";

export class WildcardValue extends Native {
  readonly typeName = "Wildcard";
  constructor(readonly name: Wildcard) {
    super();
  }
}

export const WILDCARDS = {
  ALL: new WildcardValue("ALL"),
  MATCH: new WildcardValue("MATCH"),
  ALLSMALLER: new WildcardValue("ALLSMALLER"),
} as const;

export interface IdOption {
  readonly when: Condition;
  readonly id: Id;
}

function unknownId(reason: string, site: Span | undefined): Scalar {
  return { kind: "unknown", unknown: new Unknown(reason, site) };
}

function scalarOf(given: Value, site: Span): Scalar {
  const value = unwrapped(given);
  if (isPrimitive(value)) return { kind: "constant", value };
  if (value instanceof Unknown) return { kind: "unknown", unknown: value };
  if (value instanceof WildcardValue) return { kind: "wildcard", wildcard: value.name };
  if (value instanceof Text) {
    const [only] = value.parts;
    return value.parts.length === 1 && only instanceof Unknown && only.type === "str"
      ? { kind: "unknown", unknown: only }
      : { kind: "text", parts: value.parts };
  }
  const isOpaque =
    (value instanceof Instance && value.cls.unknownBase !== undefined) ||
    (value instanceof Native && value.typeName !== "function");
  return isOpaque ? unknownId("is an object that is not modelled", site) : { kind: "invalid", type: typeNameOf(value) };
}

function dictIds(vm: Interpreter, dict: Dict, path: Condition, site: Span): IdOption[] {
  let open = dict.rest !== undefined;
  let variants = [{ when: path, entries: [] as (readonly [string, Scalar])[] }];
  for (const entry of dict.entries.values()) {
    const key = unwrapped(entry.key);
    if (typeof key !== "string") {
      open = true;
      continue;
    }
    if (path !== NEVER && entry.when === ALWAYS && !(entry.value instanceof Choice)) {
      for (const variant of variants) variant.entries.push([key, scalarOf(entry.value, site)]);
      continue;
    }
    const split = concatMap(variants, (variant) => {
      const present = optionsOf(vm, entry.value, and(variant.when, entry.when));
      const grown = present.map(({ when, value }) => ({
        when,
        entries: [...variant.entries, [key, scalarOf(value, site)] as const],
      }));
      return [...grown, { ...variant, when: and(variant.when, not(entry.when)) }].filter(({ when }) => when !== NEVER);
    });
    if (split.length <= LIMITS.scalarOptions) variants = split;
    else if (and(path, entry.when) !== path) {
      open = true;
      break;
    } else for (const variant of variants) variant.entries.push([key, unknownId("has too many possible values", site)]);
  }
  return variants.map(({ when, entries }) => ({ when, id: { kind: "dict", entries: new Map(entries), open } }));
}

/** The ids that a value may be where `path` holds. Their conditions exclude each other. */
export function idOptions(vm: Interpreter, value: Value, path: Condition, site: Span): IdOption[] {
  return concatMap(optionsOf(vm, value, path), ({ when, value: option }) => {
    const dict = unwrapped(option);
    return dict instanceof Dict ? dictIds(vm, dict, when, site) : [{ when, id: scalarOf(option, site) }];
  });
}

/** The one id that the value is on the present path; an unknown where there are several. */
export function idOf(vm: Interpreter, value: Value, site: Span): Id {
  const [first, second] = idOptions(vm, value, vm.path, site);
  return first && !second ? first.id : unknownId("depends on a condition", site);
}
