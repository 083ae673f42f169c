import type { Statement } from "../../analyze/python/syntax/nodes.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import type { Draft } from "./draft.ts";
import { indentOf, lineAt, lineStart, nextLineStart, previousLineEnd, restOfLine, startsLine } from "./lines.ts";

/** Whether no other statement shares a line with it. */
export function hasOwnLines(span: Span): boolean {
  return startsLine(span) && /^\s*(#|$)/.test(restOfLine(span.file, span.end));
}

function isBlank(file: SourceFile, offset: number): boolean {
  return lineAt(file, offset).trim() === "";
}

/** The start of the comment lines that stand directly above the span, else of its own line. */
export function startWithComments({ file, start }: Span): number {
  let top = lineStart(file, start);
  while (top > 0 && lineAt(file, previousLineEnd(file, top)).trimStart().startsWith("#"))
    top = lineStart(file, previousLineEnd(file, top));
  return top;
}

/**
 * Removes statements of one block with their lines, and leaves no doubled blank line. Comments above one stay,
 * unless `ownsComment` says that they speak of it alone.
 */
export function removeStatements(
  draft: Draft,
  block: readonly Statement[],
  unwanted: ReadonlySet<Statement>,
  ownsComment: (comment: string) => boolean = () => false,
): void {
  const [first] = block;
  if (!first) return;
  const { file } = first;
  const runs: { start: number; end: number; opens: boolean; closes: boolean }[] = [];
  for (const statement of block.filter((each) => unwanted.has(each))) {
    const [above, own] = [startWithComments(statement), lineStart(file, statement.start)];
    const start = above < own && ownsComment(file.text.slice(above, own)) ? above : own;
    const [end, closes] = [nextLineStart(file, statement.end), statement === block.at(-1)];
    const run = runs.at(-1);
    if (run && file.text.slice(run.end, start).trim() === "") Object.assign(run, { end, closes });
    else runs.push({ start, end, opens: statement === first && start === above, closes });
  }
  for (const run of runs) {
    let { start, end } = run;
    if (run.closes)
      while (start > 0 && isBlank(file, previousLineEnd(file, start)))
        start = lineStart(file, previousLineEnd(file, start));
    else if (run.opens || start === 0 || isBlank(file, previousLineEnd(file, start)))
      while (end < file.text.length && isBlank(file, end)) end = nextLineStart(file, end);
    const emptied = indentOf(first) !== "" && block.every((each) => unwanted.has(each)) && run === runs.at(-1);
    draft.replace({ file, start, end }, emptied ? `${indentOf(first)}pass\n` : "");
  }
}

function indented(text: string, indent: string): string {
  return text.replace(/^(?=.)/gm, indent);
}

/** Goes below the comments that end the statement's block. `text` is written without indentation. */
export function insertAfter(draft: Draft, statement: Span, text: string, blankLines = 0): void {
  const { file } = statement;
  const indent = indentOf(statement);
  let next = nextLineStart(file, statement.end);
  while (next < file.text.length && /^[ \t]+#/.test(lineAt(file, next).slice(indent.length)))
    next = nextLineStart(file, next);
  const lines = "\n".repeat(blankLines) + indented(text, indent);
  draft.insert(file, next, lineStart(file, next) === next ? `${lines}\n` : `\n${lines}`);
}

/** Goes above the comments that belong to the statement. `text` is written without indentation. */
export function insertBefore(draft: Draft, statement: Span, text: string, blankLines = 0): void {
  const lines = indented(text, indentOf(statement)) + "\n".repeat(blankLines + 1);
  draft.insert(statement.file, startWithComments(statement), lines);
}
