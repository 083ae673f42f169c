const NONE: readonly never[] = [];

/** A copy to keep for long. An array that grew by `push` holds room for 16 more items. */
export function trimmed<Item>(items: readonly Item[]): readonly Item[] {
  return items.length === 0 ? NONE : items.slice();
}
