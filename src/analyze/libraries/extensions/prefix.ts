import type { Span } from "../../../text/source.ts";
import type { Id } from "../../../model/id.ts";
import { callWith } from "../../python/evaluate/calls.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { branch, forEachOption, optionsOf } from "../../python/values/choice.ts";
import { makeDict } from "../../python/values/dict.ts";
import { concatenate, toText } from "../../python/values/text.ts";
import { truthOf } from "../../python/values/truth.ts";
import { Unknown, computed } from "../../python/values/unknown.ts";
import { Dict, Instance, Sequence, Text, type Value, unwrapped } from "../../python/values/value.ts";
import { mapContents } from "../../python/stdlib/copy.ts";
import { Built } from "../../dash/api/components.ts";
import { WILDCARDS, WildcardValue, idOf } from "../../dash/api/ids.ts";
import { mapDependencies } from "./registrations.ts";
import type { Rewrite } from "./rewrites.ts";

function isAnchor(id: Value): boolean {
  const start = id instanceof Text ? id.parts[0] : id;
  return typeof start === "string" && /^(a|anchor)-/.test(start);
}

function withPrefix(vm: Interpreter, prefix: Value, given: Value, site: Span): Value {
  return forEachOption(vm, given, (option) => {
    const part = unwrapped(option);
    if (typeof part === "number" || typeof part === "boolean" || part instanceof WildcardValue) return part;
    if (part instanceof Dict)
      return mapContents(vm, part, (inner) => (inner instanceof Dict ? inner : withPrefix(vm, prefix, inner, site)));
    if (!(part instanceof Unknown) || part.type === "str")
      return concatenate(vm, [toText(vm, prefix, site), "-", toText(vm, option, site)], site);
    return part.type === "number" ? part : computed("prefix", [part, prefix], part.span);
  });
}

/** The id as a `PrefixIdTransform` changes it. */
function prefixed(vm: Interpreter, transform: Instance, id: Value, site: Span): Value {
  const [prefix = null, escape = null] = [transform.attributes.get("prefix"), transform.attributes.get("escape")];
  return forEachOption(vm, id, (option) => {
    if (option === null) return null;
    const isKept = escape === null ? isAnchor(unwrapped(option)) : callWith(vm, escape, [option], site);
    return branch(
      vm,
      truthOf(vm, isKept),
      () => option,
      () => withPrefix(vm, prefix, option, site),
    );
  });
}

function valueOf(vm: Interpreter, id: Id): Value {
  const known = (unknown: unknown): Unknown =>
    unknown instanceof Unknown ? unknown : new Unknown("is not known", undefined);
  switch (id.kind) {
    case "constant":
      return id.value;
    case "text":
      return new Text(id.parts.map((part) => (typeof part === "string" ? part : known(part))));
    case "wildcard":
      return WILDCARDS[id.wildcard];
    case "dict":
      return Object.assign(
        makeDict(
          vm,
          [...id.entries].map(([key, part]) => [key, valueOf(vm, part)]),
        ),
        { rest: id.open ? known(undefined) : undefined },
      );
    default:
      return known(id.kind === "unknown" && id.unknown);
  }
}

export const prefixCallbacks: Rewrite = (registrations, { vm, transform }) =>
  registrations.map((registration) =>
    mapDependencies(registration, (dependency) => {
      const { id, idSpan } = dependency;
      return { ...dependency, id: idOf(vm, prefixed(vm, transform, valueOf(vm, id), idSpan), idSpan) };
    }),
  );

/** Changes the ids in place, and only along `children`. `done` holds what has been changed before. */
export function prefixLayout(vm: Interpreter, transform: Instance, layout: Value, done: Set<Value>): void {
  const pending = [layout];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    for (const { value } of optionsOf(vm, next)) {
      if (done.has(value)) continue;
      done.add(value);
      const items = value instanceof Sequence ? value.items : value instanceof Unknown ? value.added : undefined;
      for (const item of items ?? []) pending.push(item.value);
      if (!(value instanceof Instance && value.payload instanceof Built)) continue;
      const { attributes, payload } = value;
      const id = attributes.get("id");
      if (id !== undefined) attributes.set("id", prefixed(vm, transform, id, payload.span));
      pending.push(attributes.get("children") ?? null, ...payload.loose);
    }
  }
}
