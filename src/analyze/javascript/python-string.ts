import { type Span, textOf } from "../../base/source.ts";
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
  [0, 0],
] as const;

function skeletonOf(source: string): Skeleton {
  let text = "";
  const offsets: number[] = [];
  for (const { 0: piece, 1: dropped, index } of source.matchAll(/(\\+[nrt]?|[\s"']+)|\{+|\}+|%+|[^]/g)) {
    if (dropped) continue;
    text += piece.charAt(0);
    offsets.push(index);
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

/**
 * Finds stretches of a string's value in the Python that it came from. The value may have been
 * joined, formatted or dedented on the way, so a stretch is recognised by what surrounds it.
 */
export function stringLocator(value: string, written: Span): (range: Range) => Span | undefined {
  const code = skeletonOf(value);
  const source = skeletonOf(textOf(written));
  const offsetOf = (index: number): number => written.start + (source.offsets[index] ?? 0);
  return (range) => {
    const first = Math.min(indexFrom(code, range.start), code.text.length - 1);
    const end = Math.max(first + 1, indexFrom(code, range.end));
    for (const [before, after] of first < 0 ? [] : CONTEXTS) {
      const from = Math.max(0, first - before);
      const needle = code.text.slice(from, end + after);
      const inCode = occurrences(code.text, needle);
      const inSource = occurrences(source.text, needle);
      const match = inCode.length === inSource.length ? inSource[inCode.indexOf(from)] : undefined;
      if (match === undefined) continue;
      const span = { ...written, start: offsetOf(match + first - from), end: offsetOf(match + end - 1 - from) + 1 };
      return withQuotes(span, value.slice(range.start, range.end));
    }
    return undefined;
  };
}

function withQuotes({ file, start, end }: Span, text: string): Span {
  const isQuoteAt = (offset: number, quote: string): boolean => /["']/.test(quote) && file.text[offset] === quote;
  return {
    file,
    start: isQuoteAt(start - 1, text.charAt(0)) ? start - 1 : start,
    end: isQuoteAt(end, text.slice(-1)) ? end + 1 : end,
  };
}
