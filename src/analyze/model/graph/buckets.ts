export type Bucket<Item> = [Item, ...Item[]];

/** The items by key, in the order in which the keys first occur. */
export function bucketsOf<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Bucket<Item>> {
  const buckets = new Map<Key, Bucket<Item>>();
  for (const item of items) {
    const key = keyOf(item);
    const bucket = buckets.get(key);
    if (bucket) bucket.push(item);
    else buckets.set(key, [item]);
  }
  return buckets;
}
