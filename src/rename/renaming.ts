import type { Id } from "../model/id.ts";
import { plainString, stringId } from "../model/id.ts";
import { type Name, nameKey, namesIn, type Reference } from "../queries/references/reference.ts";

/** A name, and the text that it is to get. */
export interface Renaming {
  readonly name: Name;
  readonly text: string;
}

export function hasName(reference: Pick<Reference, "kind" | "id">, name: Name): boolean {
  return namesIn(reference).some((each) => nameKey(each) === nameKey(name));
}

export function renamedId(id: Id, { name, text }: Renaming): Id {
  if (name.key === undefined) return plainString(id) === name.text ? stringId(text) : id;
  if (id.kind !== "dict" || plainString(id.entries.get(name.key)) !== name.text) return id;
  return { ...id, entries: new Map(id.entries).set(name.key, { kind: "constant", value: text }) };
}

/** `id`, `action`, or the key in a dict id, such as `type`. */
export function kindOf({ key, kind }: Name): string {
  return key ?? kind;
}
