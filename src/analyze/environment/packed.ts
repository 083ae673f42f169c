/** JSON in which each distinct value is stored once. An array or object holds the indexes of its members. */
export type Packed = readonly unknown[];

function mapMembers(value: unknown, change: (member: unknown) => unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(change);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, change(member)]));
}

/** Gives the index of each value that it adds to `values`. */
export function packer(values: unknown[]): (value: unknown) => number {
  const indexes = new Map<string, number>();
  return function pack(value): number {
    const flat = mapMembers(value, pack);
    const key = JSON.stringify(flat);
    const index = indexes.get(key) ?? values.push(flat) - 1;
    indexes.set(key, index);
    return index;
  };
}

/** Builds only the values that are asked for. Equal values are one object. */
export function unpacker(values: Packed): (index: number) => unknown {
  const built: unknown[] = [];
  return function unpack(index): unknown {
    return (built[index] ??= mapMembers(values[index], (member) => unpack(member as number)));
  };
}
