import type { Id } from "../../model/id.ts";
import type { Span } from "../../text/source.ts";

/** A place that names a component, a relay action, a page or a function in JavaScript. */
export interface Reference {
  readonly kind: "id" | "action" | "page" | "function";
  /** For all but a component, its text: the action, the path, or `namespace.name`. */
  readonly id: Id;
  readonly span: Span;
  /** A `spelling` is a literal that an id or action comes from, or that stands for it in a test, a script or a stylesheet. */
  readonly role: "definition" | "output" | "input" | "state" | "use" | "spelling";
  /** Its span is a whole call that leads to it, and no expression that gives the name. */
  readonly isIndirect?: boolean;
  /** It lies within another reference to the same thing. */
  readonly isRepeat?: boolean;
  readonly property?: string;
  /** The callback or handler that it belongs to. */
  readonly owner?: { readonly name: string };
  /** Of a component's definition. */
  readonly component?: { readonly library: string; readonly type: string; readonly where: string };
}

/** What can be renamed: a string id, the value under one key of dict ids, or an action. */
export type Name =
  | { readonly kind: "id" | "action"; readonly text: string; readonly key?: undefined }
  | { readonly kind: "entry"; readonly text: string; readonly key: string };

/** The names in a reference: one for a string id or an action, and one for each string in a dict id. */
export function namesIn({ kind, id }: Pick<Reference, "kind" | "id">): Name[] {
  if (kind !== "id" && kind !== "action") return [];
  if (id.kind === "constant") return typeof id.value === "string" ? [{ kind, text: id.value }] : [];
  return (id.kind === "dict" ? [...id.entries] : []).flatMap(([key, value]): Name[] =>
    value.kind === "constant" && typeof value.value === "string" ? [{ kind: "entry", key, text: value.value }] : [],
  );
}

export function nameKey({ kind, key, text }: Name): string {
  return `${kind} ${key ?? ""} ${text}`;
}

/** The id that all references with the name match. */
export function idOfName({ key, text }: Name): Id {
  const value = { kind: "constant", value: text } as const;
  return key === undefined ? value : { kind: "dict", entries: new Map([[key, value]]), open: false };
}

/** Why a name cannot be replaced with certainty. */
export interface Doubt {
  readonly span: Span;
  /** A phrase about the place. */
  readonly reason: string;
}
