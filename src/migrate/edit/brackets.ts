import type { Call, Dict } from "../../analyze/python/syntax/nodes.ts";
import { type SourceFile, type Span, textOf } from "../../text/source.ts";
import type { Draft } from "./draft.ts";
import {
  columnOf,
  indentOf,
  isMultiline,
  lineAt,
  lineEnd,
  lineStart,
  nextLineStart,
  restOfLine,
  startsLine,
} from "./lines.ts";
import { styleOf } from "./style.ts";

/** Items between a pair of brackets: arguments, parameters, or the items of a list. */
export interface Listing {
  readonly file: SourceFile;
  /** Just after the opening bracket. */
  readonly start: number;
  /** At the closing bracket. */
  readonly end: number;
  readonly items: readonly Span[];
}

const FILLER = /(?:\s|\\|#[^\r\n]*)*/y;

/** The offset of the next character that is no space and no comment. */
export function skipFiller(file: SourceFile, offset: number): number {
  FILLER.lastIndex = offset;
  FILLER.test(file.text);
  return FILLER.lastIndex;
}

/** The span with the brackets that only group it, as far as they lie within `bounds`. */
export function withGrouping(span: Span, bounds: Pick<Span, "start" | "end">): Span {
  const { file } = span;
  let { start, end } = span;
  for (;;) {
    const opening = /\((?:\s|#[^\r\n]*[\r\n])*$/.exec(file.text.slice(bounds.start, start));
    const closing = skipFiller(file, end);
    if (!opening || closing >= bounds.end || file.text[closing] !== ")") return { file, start, end };
    [start, end] = [bounds.start + opening.index, closing + 1];
  }
}

export function listing(file: SourceFile, start: number, end: number, items: readonly Span[]): Listing {
  const sorted = items.toSorted((a, b) => a.start - b.start);
  const grouped = sorted.map((item, index) => withGrouping(item, { start: sorted[index - 1]?.end ?? start, end }));
  return { file, start, end, items: grouped };
}

export function argumentsOf(call: Call): Listing {
  const { file } = call;
  return listing(file, file.text.indexOf("(", call.callee.end) + 1, call.end - 1, [...call.args, ...call.keywords]);
}

/** For a list, set or bracketed tuple. */
export function itemsOf(node: Span & { readonly items: readonly Span[] }): Listing {
  return listing(node.file, node.start + 1, node.end - 1, node.items);
}

/** A dict's entries, each from its key to its value. */
export function entriesListing(node: Dict): Listing {
  const { file } = node;
  const inside = { start: node.start + 1, end: node.end - 1 };
  const entries = node.entries.map(({ key, value }) => ({
    file,
    start: withGrouping(key ?? value, inside).start,
    end: withGrouping(value, inside).end,
  }));
  return { file, ...inside, items: entries };
}

/** Just after the comma that follows the item, if one does. */
function afterComma(item: Span): number | undefined {
  const next = skipFiller(item.file, item.end);
  return item.file.text[next] === "," ? next + 1 : undefined;
}

/** Adds items at the end, laid out like those that are there. */
export function appendItems(draft: Draft, list: Listing, added: readonly string[]): void {
  const { file, items } = list;
  const last = items.at(-1);
  const flat = added.join(", ");
  const lines = (indent: string): string => added.map((item) => `\n${indent}${item}`).join(",");
  if (!last) return draft.insert(file, list.start, flat);

  const comma = afterComma(last);
  const closesApart = isMultiline({ file, start: comma ?? last.end, end: list.end });
  const leader = items.findLast(startsLine);
  if (closesApart && leader) {
    if (comma === undefined) draft.insert(file, last.end, ",");
    return draft.insert(file, lineEnd(file, comma ?? last.end), `${lines(indentOf(leader))},`);
  }
  const style = styleOf(file);
  const fits = lineAt(file, last.end).length + flat.length + 2 <= style.width;
  if (fits || !isMultiline(list)) return draft.insert(file, last.end, `, ${flat}`);
  const [first = last] = items;
  const aligned = isMultiline(first) ? indentOf(list) + style.unit : " ".repeat(columnOf(first));
  draft.insert(file, last.end, `,${lines(leader ? indentOf(leader) : aligned)}`);
}

/** Removes the items that hold any of `unwanted`, with their commas, and with their lines where they stand alone. */
export function removeItems(draft: Draft, list: Listing, unwanted: readonly Span[]): void {
  const { file, items } = list;
  const goes = (item: Span): boolean => unwanted.some(({ start, end }) => item.start <= start && end <= item.end);
  const lastKept = items.findLast((item) => !goes(item));
  const standsAlone = (item: Span): boolean => {
    const after = afterComma(item) ?? item.end;
    return startsLine(item) && lineEnd(file, after) < list.end && /^\s*(#|$)/.test(restOfLine(file, after));
  };
  const tail = items.filter((item) => !lastKept || item.start > lastKept.start);
  const cutsTail = !tail.every(standsAlone);
  for (const [index, item] of items.entries()) {
    if (!goes(item) || (cutsTail && tail.includes(item))) continue;
    const after = afterComma(item) ?? item.end;
    if (!standsAlone(item)) draft.remove(file, item.start, items[index + 1]?.start ?? after);
    else if (restOfLine(file, after).trim()) draft.remove(file, item.start, file.text.indexOf("#", after));
    else draft.remove(file, lineStart(file, item.start), nextLineStart(file, after));
  }
  const last = tail.at(-1);
  if (cutsTail && last) draft.remove(file, lastKept?.end ?? list.start, lastKept ? last.end : list.end);
}

/** What goes between the item and a new neighbour: a line break too, where it has its own line. */
export function separatorAt(item: Span): string {
  return startsLine(item) ? `,\n${indentOf(item)}` : ", ";
}

/** Replaces one item by several. */
export function replaceItem(draft: Draft, item: Span, replacements: readonly string[]): void {
  const text = replacements.join(separatorAt(item));
  if (text !== textOf(item)) draft.replace(item, text);
}

/** Makes `inner` the first argument of a new call: `OPEN(inner, ...others)`. `callee` ends with that bracket. */
export function wrapInCall(draft: Draft, inner: Span, callee: string, others: readonly string[] = []): void {
  const { file } = inner;
  if (!isMultiline(inner)) {
    draft.insert(file, inner.start, callee);
    return draft.insert(file, inner.end, `${others.map((other) => `, ${other}`).join("")})`);
  }
  const { unit } = styleOf(file);
  const indent = indentOf(inner);
  const lines = others.map((other) => `,\n${indent}${unit}${other}`).join("");
  draft.insert(file, inner.start, `${callee}\n${indent}${unit}`);
  draft.shifts.push({ span: { file, start: inner.start + 1, end: inner.end }, indent: unit, direction: "in" });
  draft.insert(file, inner.end, `${lines}${lines && ","}\n${indent})`);
}
