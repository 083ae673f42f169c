/** `at(-1)` for hot code. That of Node 20 leaves JavaScript on each call. */
export function lastOf<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 0 ? undefined : items[items.length - 1];
}
