import { cachedByObject } from "../base/cached.ts";
import { concatMap } from "../base/concat-map.ts";
import type { Span } from "../text/source.ts";

/** A value that the source does not give. Two unknowns are the same value when they are the same object. */
export interface UnknownValue {
  readonly key: number;
  /** A short piece of source to show in its place, such as `row.name`. */
  readonly label: string;
  /** Why it is unknown, as a phrase: "comes from a callback argument". */
  readonly reason: string;
  readonly span: Span | undefined;
  /** Random, like `uuid4()`: it equals nothing but itself. */
  readonly unique: boolean;
  /** Though random, it is the same in every process. */
  readonly isSeeded?: boolean;
  /** Unknowns with one structural key may be equal: enough to silence a finding, never to prove one. */
  readonly structuralKey: string | undefined;
  /** Takes another value on each pass of a loop of unknown length, or on each call of a callback. */
  readonly varies: boolean;
}

export type Wildcard = "ALL" | "MATCH" | "ALLSMALLER";

export type Scalar =
  | { readonly kind: "constant"; readonly value: string | number | boolean | null }
  /** A string with at least one unknown. */
  | { readonly kind: "text"; readonly parts: readonly (string | UnknownValue)[] }
  /** Of any type: as a whole id it may be a string or a dict. */
  | { readonly kind: "unknown"; readonly unknown: UnknownValue }
  | { readonly kind: "wildcard"; readonly wildcard: Wildcard }
  /** Known to be of a type that no id can hold, such as `list`. */
  | { readonly kind: "invalid"; readonly type: string };

export interface DictId {
  readonly kind: "dict";
  /** In the order in which they were written. */
  readonly entries: ReadonlyMap<string, Scalar>;
  /** It may have more keys. */
  readonly open: boolean;
}

/** An id as it was written, which Dash may reject: a number, say, or a wildcard outside a dict. */
export type Id = Scalar | DictId;

export function stringId(value: string): Id {
  return { kind: "constant", value };
}

/** The id's text, when it is a fully known string. */
export function plainString(id: Id | undefined): string | undefined {
  return id?.kind === "constant" && typeof id.value === "string" ? id.value : undefined;
}

/** The strings that a component must be given to have the id. */
export function textsIn(id: Id): string[] {
  return (id.kind === "dict" ? [...id.entries.values()] : [id]).flatMap((value) => plainString(value) ?? []);
}

export function unknownsIn(id: Id): UnknownValue[] {
  if (id.kind === "dict") return concatMap(id.entries.values(), unknownsIn);
  if (id.kind === "text") return id.parts.filter((part) => typeof part !== "string");
  return id.kind === "unknown" ? [id.unknown] : [];
}

export function isKnown(id: Id): boolean {
  if (id.kind === "dict") return !id.open && [...id.entries.values()].every(isKnown);
  return id.kind !== "text" && id.kind !== "unknown" && id.kind !== "invalid";
}

/** The sorted keys that hold a wildcard, or that wildcard only. */
export function wildcardKeys(id: Id, only?: Wildcard): string[] {
  if (id.kind !== "dict") return [];
  const keys: string[] = [];
  id.entries.forEach((value, key) => {
    if (value.kind === "wildcard" && (!only || value.wildcard === only)) keys.push(key);
  });
  return keys.length > 1 ? keys.sort() : keys;
}

export function isPattern(id: Id): boolean {
  return wildcardKeys(id).length > 0;
}

/** Equal for two ids that are written alike, with the same unknowns, whatever their key order. */
export const idKey = cachedByObject((id: Id) => keyBy(id, (unknown) => unknown.key));

/** Equal also where the unknowns are only worked out alike. */
export const structuralIdKey = cachedByObject((id: Id) => keyBy(id, (unknown) => unknown.structuralKey ?? unknown.key));

/** Equal also where the unknowns have the same `keyOfUnknown`. */
export function keyBy(id: Id, keyOfUnknown: (unknown: UnknownValue) => string | number): string {
  switch (id.kind) {
    case "constant":
      return JSON.stringify(id.value);
    case "text":
      return `<${id.parts.map((part) => (typeof part === "string" ? JSON.stringify(part) : keyOfUnknown(part))).join("+")}>`;
    case "unknown":
      return `<${keyOfUnknown(id.unknown)}>`;
    case "wildcard":
      return id.wildcard;
    case "invalid":
      return `(${id.type})`;
    case "dict": {
      const entries: string[] = [];
      id.entries.forEach((value, key) => entries.push(`${JSON.stringify(key)}:${keyBy(value, keyOfUnknown)}`));
      return `{${entries.sort().join(",")}${id.open ? ",..." : ""}}`;
    }
  }
}

function showValue(value: Scalar): string {
  const isString = value.kind === "text" || plainString(value) !== undefined;
  return isString ? JSON.stringify(showId(value)) : showId(value);
}

/** For people: `save`, `row-{i}` or `{"type": "row", "index": ALL}`. */
export function showId(id: Id): string {
  switch (id.kind) {
    case "constant":
      if (typeof id.value === "boolean") return id.value ? "True" : "False";
      return id.value === null ? "None" : String(id.value);
    case "text":
      return id.parts.map((part) => (typeof part === "string" ? part : `{${part.label}}`)).join("");
    case "unknown":
      return `{${id.unknown.label}}`;
    case "wildcard":
      return id.wildcard;
    case "invalid":
      return `<${id.type}>`;
    case "dict": {
      const entries = [...id.entries].map(([key, value]) => `${JSON.stringify(key)}: ${showValue(value)}`);
      return `{${[...entries, ...(id.open ? ["..."] : [])].join(", ")}}`;
    }
  }
}
