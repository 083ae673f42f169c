import type { ModuleIndex } from "../analyze/python/index/module-index.ts";
import { keywordOf, stringOf } from "../analyze/python/syntax/accessors.ts";
import { cachedByObject } from "../base/cached.ts";
import { addTo } from "../base/grouping.ts";
import type { Span } from "../text/source.ts";

interface LiteralId {
  readonly call: Span;
  readonly value: Span;
}

/** The calls in a file that have `id="..."`, by that id. */
export const literalIdsIn = cachedByObject(({ calls }: ModuleIndex): ReadonlyMap<string, readonly LiteralId[]> => {
  const byId = new Map<string, LiteralId[]>();
  for (const call of calls) {
    const value = keywordOf(call, "id");
    const id = stringOf(value);
    if (value && id !== undefined) addTo(byId, id, { call, value });
  }
  return byId;
});
