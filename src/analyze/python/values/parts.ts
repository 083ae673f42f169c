import { concatMap } from "../../../base/concat-map.ts";
import { Unknown } from "./unknown.ts";
import { BoundMethod, Choice, Dict, Instance, Native, Sequence, Text, type Value } from "./value.ts";

/** The values directly inside a value, on any path. For an unknown, those that were added to it. */
export function partsOf(value: Value): readonly Value[] {
  if (value instanceof Unknown) return value.added?.map((item) => item.value) ?? [];
  if (value instanceof Text) return value.parts;
  if (value instanceof Choice) return [...value.options.map((option) => option.value), value.fallback ?? null];
  if (value instanceof Sequence) return value.items.map((item) => item.value);
  if (value instanceof Dict)
    return [value.rest ?? null, ...concatMap(value.entries.values(), (entry) => [entry.key, entry.value])];
  if (value instanceof Instance) return [value.inner ?? null, ...value.attributes.values()];
  if (value instanceof BoundMethod) return [value.self, value.method];
  return (value instanceof Native && value.parts?.()) || [];
}
