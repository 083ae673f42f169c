/** An unknown in an id, as in `row-{i}`: braces that hold no dict. */
const UNKNOWN = /\{(?!\s*["'][^"']*["']\s*:)[^{}]*\}/g;
const QUOTES = /^[frbu]{1,2}(?=["'])|\\?["']/gi;

/** A name without what a formatter or a renamed variable changes: quotes, key order, and how an unknown is written. */
export function comparableName(name: string): string {
  return name
    .replace(UNKNOWN, "?")
    .replace(QUOTES, "")
    .replace(/\{(.*)\}/, (_, entries: string) => {
      const items = entries.replace(/\s/g, "").split(",").filter(Boolean);
      return `{${items.sort().join()}}`;
    });
}

/** Each of `removed` takes one of `names` away. */
export function without(names: readonly string[], removed: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const name of removed) counts.set(name, (counts.get(name) ?? 0) + 1);
  return names.filter((name) => {
    const count = counts.get(name) ?? 0;
    counts.set(name, count - 1);
    return count <= 0;
  });
}

export function includesAll(names: readonly string[], others: readonly string[]): boolean {
  return others.length <= names.length && without(others, names).length === 0;
}
