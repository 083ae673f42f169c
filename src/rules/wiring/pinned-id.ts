import { type Id, type Scalar, idKey } from "../../model/id.ts";

function pinned(value: Scalar): Scalar {
  return value.kind === "constant" || value.kind === "wildcard"
    ? value
    : { kind: "constant", value: `\0${idKey(value)}` };
}

/**
 * The id with each unknown turned into a constant that equals only that unknown. An `IdIndex` then gives just the
 * proven matches, and gives them by look-up. There is none for an id about which nothing can be proven.
 */
export function pinnedId(id: Id): Id | undefined {
  if (id.kind !== "dict") return id.kind === "invalid" ? undefined : pinned(id);
  if (id.open || [...id.entries.values()].some(({ kind }) => kind === "invalid")) return undefined;
  return { ...id, entries: new Map([...id.entries].map(([key, value]) => [key, pinned(value)])) };
}
