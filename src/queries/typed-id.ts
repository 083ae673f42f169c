import { type Id, type Scalar, stringId } from "../model/id.ts";

const WORD = String.raw`"[^"]*"|'[^']*'|[^\s,:{}]+`;
const ENTRY = new RegExp(String.raw`(${WORD})\s*:\s*(${WORD})`, "g");

export function unquoted(word: string): string {
  return word.replace(/^(["'])(.*)\1$/s, "$2");
}

function parseValue(word: string): Scalar {
  if (/^(\*|\[?["']?(ALL|MATCH|ALLSMALLER)["']?\]?)$/.test(word)) return { kind: "wildcard", wildcard: "ALL" };
  if (/^(true|false)$/i.test(word)) return { kind: "constant", value: word.toLowerCase() === "true" };
  return { kind: "constant", value: Number.isNaN(Number(word)) ? unquoted(word) : Number(word) };
}

/** An id as a user types it. A dict id may be written as Python, as JSON, or without quotes. */
export function parseId(text: string): Id {
  if (!text.startsWith("{")) return stringId(unquoted(text));
  const entries = [...text.matchAll(ENTRY)].map(
    ([, key = "", value = ""]) => [unquoted(key), parseValue(value)] as const,
  );
  return entries.length > 0 ? { kind: "dict", entries: new Map(entries), open: false } : stringId(text);
}

/** The two parts of `id.property`. */
export function splitProperty(text: string): { readonly id: string; readonly property: string } | undefined {
  const [, id, property] = /^(.+)\.([\w-]+)$/s.exec(unquoted(text)) ?? [];
  return id === undefined || property === undefined ? undefined : { id, property };
}
