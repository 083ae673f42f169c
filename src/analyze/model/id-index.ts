import { type Match, matchIds } from "./id-match.ts";
import { type DictId, type Id, idKey } from "./id.ts";

export interface IdHit<Item> {
  readonly item: Item;
  readonly match: Exclude<Match, "no">;
}

interface Entry<Item> {
  readonly id: Id;
  readonly item: Item;
  readonly order: number;
}

/** The dict ids that have one set of keys. */
interface Family<Item> {
  readonly all: Entry<Item>[];
  /** By key and constant value; under the key alone, those whose value there is not constant. */
  readonly byValue: Map<string, Entry<Item>[]>;
}

function append<Item>(map: Map<string, Item[]>, key: string, item: Item): void {
  const items = map.get(key);
  if (items) items.push(item);
  else map.set(key, [item]);
}

function familyName(id: DictId): string {
  return JSON.stringify([...id.entries.keys()].sort());
}

/** Finds the items whose id can match a given one, without comparing every pair. */
export class IdIndex<Item> {
  private readonly all: Entry<Item>[] = [];
  private readonly constants = new Map<string, Entry<Item>[]>();
  private readonly families = new Map<string, Family<Item>>();
  /** Ids that no key can find, since a hole may stand for anything. */
  private readonly vague: Entry<Item>[] = [];

  add(id: Id, item: Item): void {
    const entry = { id, item, order: this.all.length };
    this.all.push(entry);
    if (isFixed(id)) append(this.constants, idKey(id), entry);
    else if (id.kind !== "dict" || id.open) this.vague.push(entry);
    else {
      const family: Family<Item> = this.families.get(familyName(id)) ?? { all: [], byValue: new Map() };
      this.families.set(familyName(id), family);
      family.all.push(entry);
      for (const [key, value] of id.entries)
        append(family.byValue, isFixed(value) ? `${key}=${idKey(value)}` : key, entry);
    }
  }

  /** In the order in which they were added. With `partial`, their ids may have more keys than `id`. */
  find(id: Id, partial = false): IdHit<Item>[] {
    const hits: IdHit<Item>[] = [];
    for (const entry of this.candidates(id, partial)) {
      const match = matchIds(id, entry.id, partial);
      if (match !== "no") hits.push({ item: entry.item, match });
    }
    return hits;
  }

  private candidates(id: Id, partial: boolean): readonly Entry<Item>[] {
    let near: readonly Entry<Item>[];
    if (isFixed(id)) near = this.constants.get(idKey(id)) ?? [];
    else if (id.kind !== "dict" || id.open || partial) return this.all;
    else near = this.relatives(id);
    return [...near, ...this.vague].sort((a, b) => a.order - b.order);
  }

  private relatives(id: DictId): readonly Entry<Item>[] {
    const family = this.families.get(familyName(id));
    if (!family) return [];
    let fewest: [Entry<Item>[], Entry<Item>[]] = [family.all, []];
    for (const [key, value] of id.entries) {
      if (!isFixed(value)) continue;
      const equal = family.byValue.get(`${key}=${idKey(value)}`) ?? [];
      const loose = family.byValue.get(key) ?? [];
      if (equal.length + loose.length < fewest[0].length + fewest[1].length) fewest = [equal, loose];
    }
    return fewest.flat();
  }
}

/** True when only an id with the same key, or one with an open hole, can match it. */
function isFixed(id: Id): boolean {
  if (id.kind === "text") return id.parts.every((part) => typeof part === "string" || part.unique);
  return id.kind === "constant" || (id.kind === "unknown" && id.hole.unique);
}
