import { cachedByObject } from "../base/cached.ts";
import type { SourceFile, Span } from "./source.ts";

/** How much two texts have in common at the start, and of the rest at the end. */
export function commonEnds(a: string, b: string): readonly [head: number, tail: number] {
  const shortest = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shortest && a.charCodeAt(head) === b.charCodeAt(head)) head++;
  while (head + tail < shortest && a.charCodeAt(a.length - 1 - tail) === b.charCodeAt(b.length - 1 - tail)) tail++;
  return [head, tail];
}

const endsOf = cachedByObject((a: SourceFile) => cachedByObject((b: SourceFile) => commonEnds(a.text, b.text)));

/** The same stretch in another version of its file; `undefined` when an end of it lies in what has changed. */
export function shifted({ file: from, start, end }: Span, file: SourceFile): Span | undefined {
  const [head, tail] = endsOf(from)(file);
  const [changedEnd, growth] = [from.text.length - tail, file.text.length - from.text.length];
  if (growth === 0 && head === file.text.length) return { file, start, end };
  const newStart = start < head ? start : start >= changedEnd ? start + growth : undefined;
  const newEnd = end > changedEnd ? end + growth : end <= head ? end : undefined;
  return newStart === undefined || newEnd === undefined || newEnd < newStart
    ? undefined
    : { file, start: newStart, end: newEnd };
}
