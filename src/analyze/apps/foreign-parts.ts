import { concatMap } from "../../base/concat-map.ts";
import type { UnknownValue } from "../../model/id.ts";
import type { Region, UnreadPart } from "../../model/layout.ts";
import { isDeserialised } from "../python/evaluate/unknown-calls.ts";
import { isDataPackage, looksLikeInterface } from "../python/imports/external.ts";
import { Unknown } from "../python/values/unknown.ts";

/** The value, and those that it was taken from or is the result of, the nearest first. */
function originsOf(value: unknown): Unknown[] {
  const origins: Unknown[] = [];
  for (let each = value; each instanceof Unknown; each = each.derivation?.operands[0]) origins.push(each);
  return origins;
}

/** What is all that a component holds is mostly a text, unless it is a stored tree or its name says otherwise. */
function isForeign({ unknown, parent }: UnreadPart, { components }: Region): boolean {
  const origins = originsOf(unknown);
  const name = origins.find(({ external }) => external !== undefined)?.external;
  const stored = origins.findIndex((each) => isDeserialised(each) || each.derivation?.name === "eval");
  if (stored < 0 && (name === undefined || isDataPackage(name))) return false;
  if (!parent || stored === 0 || looksLikeInterface(name ?? "")) return true;
  return components.some((other) => other.parent === parent);
}

/** The unread parts that are pieces of layout from outside the project's code. */
export function foreignParts(regions: readonly Region[]): UnknownValue[] {
  return concatMap(regions, (region) =>
    region.unreadParts.filter((part) => isForeign(part, region)).map(({ unknown }) => unknown),
  );
}
