import fc from "fast-check";
import { expect, test } from "vitest";
import { IdIndex } from "../src/model/id-index.ts";
import { matchIds } from "../src/model/id-match.ts";
import type { UnknownValue, Id, Scalar } from "../src/model/id.ts";

function unknown(key: number, unique: boolean): UnknownValue {
  return { key, unique, label: "", reason: "", span: undefined, structuralKey: undefined, varies: false };
}

const values: Scalar[] = [
  ...[1, "1", "a", "row-1", true].map((value) => ({ kind: "constant" as const, value })),
  { kind: "unknown", unknown: unknown(1, false) },
  { kind: "unknown", unknown: unknown(2, true) },
  { kind: "text", parts: ["row-", unknown(3, false)] },
];
const wildcards = (["ALL", "MATCH", "ALLSMALLER"] as const).map((wildcard) => ({
  kind: "wildcard" as const,
  wildcard,
}));
const entry = fc.tuple(fc.constantFrom("type", "index"), fc.constantFrom(...values, ...wildcards));
const dict = fc
  .array(entry, { maxLength: 4 })
  .map((entries): Id => ({ kind: "dict", entries: new Map(entries), open: false }));

test("the index finds what comparing with every id finds, also between additions", () => {
  const property = fc.property(
    fc.array(fc.oneof(fc.constantFrom(...values), dict, dict), { minLength: 20, maxLength: 40 }),
    (ids) => {
      const index = new IdIndex<number>();
      for (const [at, id] of ids.entries()) {
        const expected = ids.slice(0, at).map((other, item) => ({ item, match: matchIds(id, other) }));
        expect(index.find(id)).toEqual(expected.filter(({ match }) => match !== "no"));
        index.add(id, at);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 50 });
});
