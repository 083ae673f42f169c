import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { cachedByObject } from "../../base/cached.ts";
import type { SourceFile } from "../../text/source.ts";
import type { Code } from "../source/code.ts";

/** How a file is written, so that new code looks like its neighbours. */
export interface Style {
  readonly quote: string;
  /** One level of indentation. */
  readonly unit: string;
  readonly width: number;
}

const USUAL_WIDTHS = [88, 100, 120];

export const styleOf = cachedByObject((file: SourceFile): Style => {
  const count = (pattern: RegExp): number => file.text.match(pattern)?.length ?? 0;
  const longest = file.text.split(/[\r\n]/).reduce((most, line) => Math.max(most, line.length), 0);
  return {
    quote: count(/[([{=,:] ?'/g) > count(/[([{=,:] ?"(?!"")/g) ? "'" : '"',
    unit: /^(?:def|class|if|for|with) .*:[\r\n]+([ \t]+)\S/m.exec(file.text)?.[1] ?? "    ",
    width: USUAL_WIDTHS.find((width) => longest <= width) ?? 120,
  };
});

/** A Python string literal. */
export function quoted(text: string, quote: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return quote === '"' ? `"${escaped}"` : `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** The quote for a new string at `node`. Before Python 3.12 an f-string cannot hold its own. */
export function quoteAt(code: Code, node: Expression): string {
  const around = code.formattedStringAround(node);
  if (!around) return styleOf(node.file).quote;
  let before = node.file.text.slice(around.start, node.start);
  for (const part of around.parts.toReversed())
    if (typeof part !== "string" && part.start < node.start)
      before = before.slice(0, part.start - around.start) + before.slice(part.end - around.start);
  const open = /^(?:[^'"]|("""|'''|"|')(?:\\.|(?!\1)[^\\])*\1)*(['"])/s.exec(before)?.[2];
  return open === "'" ? '"' : "'";
}
