import { groupsByKey } from "../base/grouping.ts";

export interface Sides<Item> {
  readonly before: Item;
  readonly after: Item;
}

export interface Changes<Item> {
  readonly added: readonly Item[];
  readonly removed: readonly Item[];
}

/** What was there and still is, and the rest. */
export interface Pairing<Item> extends Changes<Item> {
  readonly pairs: readonly Sides<Item>[];
}

function withoutPaired<Item>(pairing: Pairing<Item>, pairs: readonly Sides<Item>[]): Pairing<Item> {
  const paired = new Set(pairs.flatMap(({ before, after }) => [before, after]));
  return {
    pairs: [...pairing.pairs, ...pairs],
    added: pairing.added.filter((item) => !paired.has(item)),
    removed: pairing.removed.filter((item) => !paired.has(item)),
  };
}

/** Pairs the items that have the first key in common, then of the rest those that have the second, and so on. */
export function pairByKeys<Item extends object>(
  { before, after }: Sides<readonly Item[]>,
  ...keys: readonly ((item: Item) => string)[]
): Pairing<Item> {
  return keys.reduce<Pairing<Item>>(
    (pairing, keyOf) => {
      const waiting = groupsByKey(pairing.removed, keyOf);
      const pairs = pairing.added.flatMap((item) => {
        const earlier = waiting.get(keyOf(item))?.shift();
        return earlier ? { before: earlier, after: item } : [];
      });
      return withoutPaired(pairing, pairs);
    },
    { pairs: [], added: after, removed: before },
  );
}

/** Pairs what is left, the most similar first. A similarity of 0 rules a pair out. */
export function pairBySimilarity<Item>(
  pairing: Pairing<Item>,
  similarity: (pair: Sides<Item>) => number,
): Pairing<Item> {
  const candidates = pairing.added.flatMap((after) =>
    pairing.removed.flatMap((before) => {
      const score = similarity({ before, after });
      return score > 0 ? { before, after, score } : [];
    }),
  );
  const taken = new Set<Item>();
  const pairs: Sides<Item>[] = [];
  for (const { before, after } of candidates.sort((a, b) => b.score - a.score)) {
    if (taken.has(before) || taken.has(after)) continue;
    taken.add(before).add(after);
    pairs.push({ before, after });
  }
  return withoutPaired(pairing, pairs);
}

export function countShared({ before, after }: Sides<ReadonlySet<string>>): number {
  return [...before].filter((key) => after.has(key)).length;
}

export function mapSides<From, To>({ before, after }: Sides<From>, convert: (side: From) => To): Sides<To> {
  return { before: convert(before), after: convert(after) };
}
