import type { Module } from "../../analyze/python/syntax/nodes.ts";
import { type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import { type SourceFile, type Span, textOf } from "../../text/source.ts";
import { argumentsOf, entriesListing, itemsOf, type Listing, withGrouping } from "./brackets.ts";
import type { Draft } from "./draft.ts";
import { columnOf, indentOf, lineEnd, lineStart } from "./lines.ts";
import { type Style, styleOf } from "./style.ts";

interface Breakable extends Listing {
  /** What stands between two items: a comma, or nothing between the clauses of a comprehension. */
  readonly separator: string;
}

function breakableOf(node: SyntaxNode): Breakable | undefined {
  const { file } = node;
  if (node.kind === "call")
    return node.args.some((each) => each.kind === "comprehension" && each.end >= node.end)
      ? undefined
      : { ...argumentsOf(node), separator: "," };
  if (node.kind === "list") return { ...itemsOf(node), separator: "," };
  if (node.kind === "dict")
    return node.entries.every(({ key }) => key) ? { ...entriesListing(node), separator: "," } : undefined;
  if (node.kind !== "comprehension" || node.type !== "list") return undefined;
  const inside = { file, start: node.start + 1, end: node.end - 1 };
  const value = withGrouping(node.value, inside);
  const clauses = {
    file,
    start: inside.end - file.text.slice(value.end, inside.end).trimStart().length,
    end: inside.end,
  };
  return { ...inside, items: [value, clauses], separator: "" };
}

/** The outermost brackets that open and close on the line. */
function breakablesOn(module: Module, line: Span): Breakable[] {
  const found: Breakable[] = [];
  const isFree = ({ start, end }: Pick<Span, "start" | "end">): boolean =>
    !found.some((each) => each.start <= start && end <= each.end);
  walk(module.body, (node) => {
    if (node.end < line.start || node.start > line.end || node.kind === "fstring" || !isFree(node)) return false;
    const list = breakableOf(node);
    if (list && list.items.length > 0 && line.start <= list.start && list.end < line.end) found.push(list);
    return true;
  });
  return found.sort((a, b) => a.start - b.start);
}

function breakLine(draft: Draft, module: Module, line: Span, { unit, width }: Style): void {
  const { file } = line;
  const lists = breakablesOn(module, line);
  const longest = lists.toSorted((a, b) => b.end - b.start - (a.end - a.start))[0];
  const last = lists.at(-1);
  const list = last && last.end - line.start > width && columnOf(last) <= width ? last : longest;
  if (!list) return;
  const indent = indentOf(line);
  const code = textOf(line).replace(/"[^"]*"|'[^']*'|#.*/g, "");
  const isUnbalanced = code.split(/[([{]/).length !== code.split(/[)\]}]/).length;
  const isAligned = indent.length % unit.length !== 0 || (isUnbalanced && !/[([{]\s*$/.test(code));
  const [before, final] = [list.items.at(-2), list.items.at(-1)];
  // In code that lines its arguments up under the first, the last one goes there too.
  if (isAligned && list.separator && before && final && !indent.includes("\t") && columnOf(list) < width / 2)
    return draft.replace({ file, start: before.end, end: final.start }, `,\n${" ".repeat(columnOf(list))}`);
  let gap = list.start;
  for (const [index, item] of list.items.entries()) {
    draft.replace({ file, start: gap, end: item.start }, `${index ? list.separator : ""}\n${indent}${unit}`);
    gap = item.end;
  }
  draft.replace({ file, start: gap, end: list.end }, `${list.items.length > 1 ? list.separator : ""}\n${indent}`);
}

/** Breaks, by one level of brackets, each line that new dash-relay code has made too long. */
export function breakLongLines(draft: Draft, original: SourceFile, module: Module): void {
  const { file } = module;
  const style = styleOf(original);
  const starts = new Set(
    Array.from(file.text.matchAll(/relay|Emitter\(|bridge/g), ({ index }) => lineStart(file, index)),
  );
  for (const start of starts) {
    const line = { file, start, end: lineEnd(file, start) };
    const isOld = original.text.includes(textOf(line).trim());
    if (textOf(line).replace(/\s+#[^"']*$/, "").length > style.width && !isOld) breakLine(draft, module, line, style);
  }
}
