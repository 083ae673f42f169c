import { type DictId, type UnknownValue, type Id, type Scalar } from "./id.ts";

/** `yes` is proven; `maybe` depends on an unknown. */
export type Match = "yes" | "maybe" | "no";

type Parts = readonly (string | UnknownValue)[];

const GAP = { unique: false };

function partsOf(value: Scalar): Parts | undefined {
  if (value.kind === "text") return value.parts;
  return value.kind === "constant" && typeof value.value === "string" ? [value.value] : undefined;
}

/** Whether the text is these pieces, two or more, with anything between each two. */
export function fitsPieces(pieces: readonly string[], text: string): boolean {
  return canSpell(
    pieces.flatMap((piece, index) => (index === 0 ? [piece] : [GAP, piece])),
    text,
  );
}

function canSpell(parts: readonly (string | Pick<UnknownValue, "unique">)[], text: string): boolean {
  let at = 0;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] ?? "";
    if (typeof part !== "string") {
      if (part.unique) return false;
    } else if (index === 0) {
      if (!text.startsWith(part)) return false;
      at = part.length;
    } else if (index === parts.length - 1) {
      return text.length - part.length >= at && text.endsWith(part);
    } else {
      at = text.indexOf(part, at);
      if (at < 0) return false;
      at += part.length;
    }
  }
  return true;
}

function isOpen(part: string | UnknownValue): boolean {
  return typeof part !== "string" && !part.unique;
}

function edge(part: string | UnknownValue | undefined): string {
  return typeof part === "string" ? part : "";
}

function canBeEqual(a: Parts, b: Parts): boolean {
  if (a.length === 1 && typeof a[0] === "string") return canSpell(b, a[0]);
  if (b.length === 1 && typeof b[0] === "string") return canSpell(a, b[0]);
  if (!a.some(isOpen) && !b.some(isOpen)) return false;
  const [startA, startB, endA, endB] = [edge(a[0]), edge(b[0]), edge(a.at(-1)), edge(b.at(-1))];
  return (startA.startsWith(startB) || startB.startsWith(startA)) && (endA.endsWith(endB) || endB.endsWith(endA));
}

function areSame(a: Scalar, b: Scalar): boolean {
  if (a.kind === "unknown" && b.kind === "unknown") return a.unknown === b.unknown;
  return (
    a.kind === "text" &&
    b.kind === "text" &&
    a.parts.length === b.parts.length &&
    a.parts.every((part, index) => part === b.parts[index])
  );
}

function matchScalars(a: Scalar, b: Scalar): Match {
  if (a.kind === "constant" && b.kind === "constant") return a.value === b.value ? "yes" : "no";
  if (a.kind === "invalid" || b.kind === "invalid") return "maybe";
  if (a.kind === "wildcard" && b.kind === "wildcard") {
    const pair = [a.wildcard, b.wildcard];
    return pair.includes("MATCH") && pair.includes("ALLSMALLER") ? "no" : "yes";
  }
  if (a.kind === "wildcard" || b.kind === "wildcard" || areSame(a, b)) return "yes";
  if ((a.kind === "unknown" && !a.unknown.unique) || (b.kind === "unknown" && !b.unknown.unique)) return "maybe";
  const left = a.kind === "unknown" ? [a.unknown] : partsOf(a);
  const right = b.kind === "unknown" ? [b.unknown] : partsOf(b);
  return left && right && canBeEqual(left, right) ? "maybe" : "no";
}

function matchDicts(a: DictId, b: DictId, partial: boolean): Match {
  let result: Match = a.open || b.open ? "maybe" : "yes";
  for (const [key, value] of a.entries) {
    const other = b.entries.get(key);
    const match = other ? matchScalars(value, other) : b.open ? "maybe" : "no";
    if (match === "no") return "no";
    if (match === "maybe") result = "maybe";
  }
  const mayHaveMore = b.open || b.entries.size > a.entries.size;
  if (mayHaveMore && !partial && !a.open) for (const key of b.entries.keys()) if (!a.entries.has(key)) return "no";
  return result;
}

/**
 * Whether two ids can name one component. Either may hold wildcards. With `partial`, `b` may have
 * more keys than `a`.
 */
export function matchIds(a: Id, b: Id, partial = false): Match {
  if (a.kind === "dict" && b.kind === "dict") return matchDicts(a, b, partial);
  if (a.kind !== "dict" && b.kind !== "dict") return matchScalars(a, b);
  const other = a.kind === "dict" ? b : a;
  return other.kind === "unknown" && !other.unknown.unique ? "maybe" : "no";
}
