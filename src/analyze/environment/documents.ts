/** A file that does not parse says nothing: the tools that install from it report that. */
export function parsed(parse: (text: string) => unknown, text: string): unknown {
  try {
    return parse(text);
  } catch {
    return undefined;
  }
}

export function entriesOf(value: unknown): [string, unknown][] {
  return typeof value === "object" && value !== null ? Object.entries(value) : [];
}

/** The values at a dotted path, in which `*` is every key. */
export function valuesAt(root: unknown, path: string): unknown[] {
  let values = [root];
  for (const step of path.split(".")) {
    values = values.flatMap(entriesOf).flatMap(([key, value]) => (step === "*" || step === key ? [value] : []));
  }
  return values;
}

/** The strings at a path, each alone or in a list. */
export function textsAt(root: unknown, path: string): string[] {
  return valuesAt(root, path)
    .flat()
    .filter((value) => typeof value === "string");
}
