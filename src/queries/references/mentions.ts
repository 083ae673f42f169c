import type { WrittenText } from "../../analyze/python/syntax/written-string.ts";
import type { SourceFile, Span } from "../../text/source.ts";

/** A stretch of a script, a stylesheet or markup that is, or may be, a name. */
export interface Mention {
  readonly text: string;
  readonly span: Span;
  /**
   * `id` and `selector` name a component, and `entry` a value in a dict id. A `search` is looked for in ids, and a
   * `fragment` is a piece of one that is computed. An `unclear` string may be anything.
   */
  readonly role: "id" | "selector" | "entry" | "action" | "search" | "fragment" | "unclear";
  /** Of an `entry`. */
  readonly key?: string;
}

const SELECTOR = /#(?<name>-?[\p{L}_][\p{L}\p{N}_-]*)/dgu;
const PATTERNS: readonly (readonly [Mention["role"], RegExp])[] = [
  ["id", /\[(?:id|for)\s*=\s*(["']?)(?<name>[\p{L}\p{N}_-]+)\1\s*\]/dgu],
  ["search", /\[id[*^$]=\s*(["']?)(?<name>[\p{L}\p{N}_-]+)\1\s*\]/dgu],
  ["action", /data-relay-action\s*=\s*(["']?)(?<name>[^"'\]\s>]+)\1/dgu],
  ["entry", /\\?"(?<key>\w+)\\?":\\?"(?<name>[^"\\]+)\\?"/dgu],
];

export function wholeText(file: SourceFile): WrittenText {
  return { text: file.text, locate: (start, end) => ({ file, start, end }) };
}

export function partOf({ text, locate }: WrittenText, start: number, end: number): WrittenText {
  return { text: text.slice(start, end), locate: (from, to) => locate(start + from, start + to) };
}

/** The group `name` of each match. */
export function matchesIn({ text, locate }: WrittenText, role: Mention["role"], pattern: RegExp): Mention[] {
  return Array.from(text.matchAll(pattern), ({ groups, indices }) => {
    const [start, end] = indices?.groups?.name ?? [0, 0];
    return { role, text: text.slice(start, end), span: locate(start, end), key: groups?.key };
  });
}

/** What a selector names: by `#id`, by an attribute, or by a piece of a dict id's JSON. */
export function mentionsInSelector(selector: WrittenText): Mention[] {
  return [["selector", SELECTOR] as const, ...PATTERNS].flatMap(([role, pattern]) =>
    matchesIn(selector, role, pattern),
  );
}

/** Only what stands before a `{` is a selector. Elsewhere `#add` is a colour. */
export function mentionsInStylesheet(sheet: WrittenText): Mention[] {
  const blank = (text: string): string => " ".repeat(text.length);
  const code = sheet.text.replace(/\/\*[^]*?\*\//g, blank).replace(/\[[^\]\n]*\]/g, (text) => "_".repeat(text.length));
  return [...code.matchAll(/([^{};]*)([{};]|$)/g)].flatMap(({ index, 1: selector = "", 2: end }) => {
    if (end !== "{" || !/[#_]/.test(selector)) return [];
    const part = partOf(sheet, index, index + selector.length);
    return mentionsInSelector({ ...part, text: part.text.replace(/\/\*[^]*?\*\//g, blank) });
  });
}

/** In a string of no known purpose. Prose and colours are left alone. */
export function mentionsInString(string: WrittenText): Mention[] {
  const { text } = string;
  if (/^#[\da-f]{3,8}$/i.test(text)) return [];
  const isSelectorOrLink = /^[a-z]*(?:[#[]|\.[a-z])|^\/\S*#[\w-]+$/.test(text);
  return mentionsInSelector(string).filter(({ role }) => role !== "selector" || isSelectorOrLink);
}
