import { groupsByKey } from "../../base/grouping.ts";

const MAX_NAME_LENGTH = 24;
const HASH_LENGTH = 5;

/** FNV-1a. The viewer makes keys too, and a browser's own digests are asynchronous. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36).padStart(HASH_LENGTH, "0").slice(-HASH_LENGTH);
}

/** Such as `id_sales_chart_1k3x9`. The hash tells apart names that lose their difference, and the `facts`. */
export function keyFor(prefix: string, name: string, facts: readonly string[] = []): string {
  const words = name.match(/[A-Za-z0-9]+/g) ?? [];
  const readable = words.join("_").slice(0, MAX_NAME_LENGTH).replace(/_$/, "");
  return [prefix, readable, hashOf(JSON.stringify([name, ...facts]))].filter(Boolean).join("_");
}

export interface Identity {
  readonly name: string;
  /** The first is always part of the key; each of the others only where those before it leave two items alike. */
  readonly facts: readonly string[];
}

/** A key for each item that does not depend on its position, unless another item is like it in every fact. */
export function uniqueKeys<Item>(
  prefix: string,
  items: readonly Item[],
  identityOf: (item: Item) => Identity,
): [Item, string][] {
  const entries = items.map((item) => ({ item, key: "", ...identityOf(item) }));
  function settle(alike: typeof entries, factCount: number): void {
    for (const [key, same] of groupsByKey(alike, ({ name, facts }) =>
      keyFor(prefix, name, facts.slice(0, factCount)),
    )) {
      if (same.length > 1 && same.some(({ facts }) => facts.length > factCount)) settle(same, factCount + 1);
      else for (const [index, entry] of same.entries()) entry.key = index === 0 ? key : `${key}_${index + 1}`;
    }
  }
  settle(entries, 1);
  return entries.map(({ item, key }) => [item, key]);
}

/** The words of the name that a key was made from. */
export function wordsOfKey(key: string): string[] {
  return key
    .replace(/_\d{1,4}$/, "")
    .split("_")
    .slice(1, -1);
}
