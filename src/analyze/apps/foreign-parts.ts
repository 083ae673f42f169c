import { concatMap } from "../../base/concat-map.ts";
import type { UnknownValue } from "../../model/id.ts";
import type { Region, UnreadPart } from "../../model/layout.ts";
import { componentTable } from "../environment/component-table.ts";
import { isDeserialised } from "../python/evaluate/unknown-calls.ts";
import { isDataPackage, looksLikeInterface, packageOf } from "../python/imports/external.ts";
import { originsOf, Unknown } from "../python/values/unknown.ts";

/** A tree from a file or from `eval`. What a callback is given was built by the app itself, and a known text is its own. */
function isStored(value: Unknown): boolean {
  const source = value.derivation?.operands.at(value.derivation.name === "eval" ? 0 : 1);
  const root = source instanceof Unknown ? originsOf(source).at(-1) : undefined;
  return (
    (isDeserialised(value) && !(root?.varies && root.external === undefined)) ||
    (value.derivation?.name === "eval" && typeof source !== "string")
  );
}

/** The helpers of a component library give only the ids that they are handed. */
function buildsOwnIds(name: string | undefined): boolean {
  return name !== undefined && !isDataPackage(name) && !componentTable(packageOf(name));
}

/** What is all that a component holds is mostly a text, unless it is a stored tree or its name says otherwise. */
function isForeign({ unknown, parent }: UnreadPart, { components }: Region): boolean {
  const origins = unknown instanceof Unknown ? originsOf(unknown) : [];
  const name = origins.find(({ external }) => external !== undefined)?.external;
  const stored = origins.slice(0, 2).findIndex(isStored);
  // What is dug out of a package's result is data.
  const isDugOut = origins.some(({ derivation }) => derivation?.operation === "item");
  if (stored < 0 && (isDugOut || !buildsOwnIds(name))) return false;
  if (!parent || stored === 0 || looksLikeInterface(name ?? "")) return true;
  return components.some((other) => other.parent === parent);
}

/** The unread parts that are pieces of layout from outside the project's code. */
export function foreignParts(regions: readonly Region[]): UnknownValue[] {
  return concatMap(regions, (region) =>
    region.unreadParts.filter((part) => isForeign(part, region)).map(({ unknown }) => unknown),
  );
}
