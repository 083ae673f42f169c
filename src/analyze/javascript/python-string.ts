import { cachedByObject } from "../../base/cached.ts";
import { concatMap } from "../../base/concat-map.ts";
import { type Span, textOf } from "../../text/source.ts";
import type { ModuleIndex } from "../python/index/module-index.ts";
import type { Range } from "./script.ts";

/** A text without all that Python's quoting, escapes and formatting may change. */
interface Skeleton {
  readonly text: string;
  /** Where each character stood. */
  readonly offsets: readonly number[];
}

/** How many characters before and after a place must agree, from the most telling to the least. */
const CONTEXTS = [
  [40, 40],
  [40, 0],
  [0, 40],
  [8, 0],
  [0, 8],
  [3, 0],
  [0, 3],
  [0, 0],
] as const;

/** A shorter text could stand elsewhere in the file by chance. */
const MIN_TELLING_LENGTH = 6;

function skeletonOf(source: string, start = 0): Skeleton {
  let text = "";
  const offsets: number[] = [];
  for (const { 0: piece, 1: dropped, index } of source.matchAll(/(\\+[nrt]?|[\s"']+)|\{+|\}+|%+|[^]/g)) {
    if (dropped) continue;
    text += piece.charAt(0);
    offsets.push(start + index);
  }
  return { text, offsets };
}

function occurrences(text: string, needle: string): number[] {
  const found: number[] = [];
  for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, at + 1)) found.push(at);
  return found;
}

function indexFrom({ offsets }: Skeleton, offset: number): number {
  const index = offsets.findIndex((at) => at >= offset);
  return index < 0 ? offsets.length : index;
}

const skeletonOfStrings = cachedByObject(({ strings }: ModuleIndex): Skeleton => {
  // A string in the field of an f-string is part of that one.
  const outermost: Span[] = [];
  for (const node of strings) if (node.start >= (outermost.at(-1)?.end ?? 0)) outermost.push(node);
  const parts = outermost.map((node) => skeletonOf(textOf(node), node.start));
  return { text: parts.map(({ text }) => text).join(""), offsets: concatMap(parts, ({ offsets }) => offsets) };
});

/**
 * Finds stretches of a string's value in the Python that it came from. The value may have been
 * joined, formatted or dedented on the way, so a stretch is recognised by what surrounds it: in
 * `written`, or else in any string of that file.
 */
export function stringLocator(value: string, written: Span, index: ModuleIndex): (range: Range) => Span | undefined {
  const { file } = written;
  const code = skeletonOf(value);
  const own = skeletonOf(textOf(written), written.start);
  return (range) => {
    const first = Math.min(indexFrom(code, range.start), code.text.length - 1);
    const end = Math.max(first + 1, indexFrom(code, range.end));
    for (const [before, after] of first < 0 ? [] : CONTEXTS) {
      const from = Math.max(0, first - before);
      const needle = code.text.slice(from, end + after);
      const inCode = occurrences(code.text, needle);
      const source = own.text.includes(needle) || needle.length < MIN_TELLING_LENGTH ? own : skeletonOfStrings(index);
      const inSource = occurrences(source.text, needle);
      const match = inCode.length === inSource.length ? inSource[inCode.indexOf(from)] : undefined;
      if (match === undefined) continue;
      const offsetOf = (at: number): number => source.offsets[match + at - from] ?? 0;
      return withQuotes(
        { file, start: offsetOf(first), end: offsetOf(end - 1) + 1 },
        value.slice(range.start, range.end),
      );
    }
    return undefined;
  };
}

function withQuotes({ file, start, end }: Span, text: string): Span {
  const opening =
    /^["']/.test(text) && /["'](?:\\[nrt]|[\s"'])*$/.exec(file.text.slice(Math.max(0, start - 20), start));
  const isClosed = /["']$/.test(text) && file.text[end] === text.at(-1);
  return { file, start: opening ? start - opening[0].length : start, end: isClosed ? end + 1 : end };
}
