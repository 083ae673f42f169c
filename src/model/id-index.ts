import { concatMap } from "../base/concat-map.ts";
import { addTo } from "../base/grouping.ts";
import { type Match, matchIds } from "./id-match.ts";
import { type DictId, type Id, idKey, keyBy, plainString, type Scalar } from "./id.ts";

export interface IdHit<Item> {
  readonly item: Item;
  readonly match: Exclude<Match, "no">;
}

interface Entry<Item> {
  readonly id: Id;
  readonly item: Item;
  readonly order: number;
}

interface Table<Item> {
  readonly keys: readonly string[];
  readonly byValues: Map<string, Entry<Item>[]>;
}

/** The dict ids that have the same keys, and constant values under the same ones. */
interface Shape<Item> {
  readonly fixedKeys: readonly string[];
  readonly all: Entry<Item>[];
  /** For each choice of fixed keys that was asked for, the ids by their values there. */
  readonly tables: Map<string, Table<Item>>;
}

function familyName(id: DictId): string {
  return JSON.stringify([...id.entries.keys()].sort());
}

/** Unequal values may give the same text, which only adds a candidate. */
function valuesAt(id: Id, keys: readonly string[]): string {
  let values = "";
  for (const key of keys) {
    const value = (id.kind === "dict" && id.entries.get(key)) || id;
    values += `${plainString(value) ?? idKey(value)},`;
  }
  return values;
}

/** Equal for ids of one shape that write their keys in the same order, and quicker to make than the shape's name. */
function outlineOf(id: DictId): string {
  let outline = "";
  id.entries.forEach((value, key) => (outline += `${key.length}${isFixed(value) ? "=" : "?"}${key}`));
  return outline;
}

function fixedKeysOf(id: DictId): string[] {
  return [...id.entries.keys()].filter((key) => isFixed(id.entries.get(key) as Scalar)).sort();
}

/** The ids of a group are alike enough that the first tells whether any can match. */
function matchingGroups<Item>(id: Id, groups: ReadonlyMap<string, readonly Entry<Item>[]>): Entry<Item>[] {
  const found: Entry<Item>[] = [];
  for (const group of groups.values()) {
    if (group[0] && matchIds(id, group[0].id) !== "no") for (const entry of group) found.push(entry);
  }
  return found;
}

/** Finds the items whose id can match a given one, without comparing every pair. */
export class IdIndex<Item> {
  private readonly all: Entry<Item>[] = [];
  private readonly constants = new Map<string, Entry<Item>[]>();
  private readonly families = new Map<string, Map<string, Shape<Item>>>();
  private readonly byOutline = new Map<string, Shape<Item>>();
  private readonly searches = new Map<string, readonly Table<Item>[]>();
  /** Ids that no key can find, since an unknown may stand for anything, by their known parts. */
  private readonly vague = new Map<string, Entry<Item>[]>();

  /** Many indexes are never searched, so entries are filed only when one is. */
  private filed = 0;
  private readonly hits = new Map<string, readonly IdHit<Item>[]>();

  add(id: Id, item: Item): void {
    this.all.push({ id, item, order: this.all.length });
    if (this.hits.size > 0) this.hits.clear();
  }

  private file(entry: Entry<Item>): void {
    const { id } = entry;
    if (isFixed(id)) addTo(this.constants, idKey(id), entry);
    else if (id.kind !== "dict" || id.open)
      addTo(
        this.vague,
        keyBy(id, (unknown) => (unknown.unique ? unknown.key : "?")),
        entry,
      );
    else {
      const shape = this.shapeOf(id);
      shape.all.push(entry);
      for (const { keys, byValues } of shape.tables.values()) addTo(byValues, valuesAt(id, keys), entry);
    }
  }

  private shapeOf(id: DictId): Shape<Item> {
    const outline = outlineOf(id);
    const known = this.byOutline.get(outline);
    if (known) return known;
    const name = familyName(id);
    const family = this.families.get(name) ?? new Map<string, Shape<Item>>();
    const fixedKeys = fixedKeysOf(id);
    const shapeName = JSON.stringify(fixedKeys);
    const shape: Shape<Item> = family.get(shapeName) ?? { fixedKeys, all: [], tables: new Map() };
    this.families.set(name, family.set(shapeName, shape));
    this.byOutline.set(outline, shape);
    this.searches.clear();
    return shape;
  }

  ids(): Id[] {
    return this.all.map(({ id }) => id);
  }

  /** In the order in which they were added. With `partial`, their ids may have more keys than `id`. */
  find(id: Id, partial = false): readonly IdHit<Item>[] {
    const key = partial ? `~${idKey(id)}` : idKey(id);
    let hits = this.hits.get(key);
    if (!hits) this.hits.set(key, (hits = this.search(id, partial)));
    return hits;
  }

  private search(id: Id, partial: boolean): IdHit<Item>[] {
    while (this.filed < this.all.length) this.file(this.all[this.filed++] as Entry<Item>);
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
    else if (id.kind === "text") near = matchingGroups(id, this.constants);
    else if (id.kind !== "dict" || id.open || partial) return this.all;
    else near = this.relatives(id);
    return near.concat(matchingGroups(id, this.vague)).sort((a, b) => a.order - b.order);
  }

  private relatives(id: DictId): readonly Entry<Item>[] {
    return concatMap(this.tablesFor(id), ({ keys, byValues }) => byValues.get(valuesAt(id, keys)) ?? []);
  }

  /** One for each shape with the id's keys. */
  private tablesFor(id: DictId): readonly Table<Item>[] {
    const outline = outlineOf(id);
    const known = this.searches.get(outline);
    if (known) return known;
    const fixed = new Set(fixedKeysOf(id));
    const found = Array.from(this.families.get(familyName(id))?.values() ?? [], ({ fixedKeys, all, tables }) => {
      const keys = fixedKeys.filter((key) => fixed.has(key));
      let table = tables.get(JSON.stringify(keys));
      if (!table) {
        tables.set(JSON.stringify(keys), (table = { keys, byValues: new Map() }));
        for (const entry of all) addTo(table.byValues, valuesAt(entry.id, keys), entry);
      }
      return table;
    });
    this.searches.set(outline, found);
    return found;
  }
}

/** True when only an id with the same key, or one with an open unknown, can match it. */
function isFixed(id: Id): boolean {
  if (id.kind === "text") return id.parts.every((part) => typeof part === "string" || part.unique);
  return id.kind === "constant" || (id.kind === "unknown" && id.unknown.unique);
}
