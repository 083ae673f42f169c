import { lastOf } from "../../../../base/last.ts";
import { Fault } from "../fault.ts";
import type { TreeNode } from "../tree.ts";
import { Scanner } from "./scanner.ts";

/** A logical line, with the lines that are indented under it. */
export interface Line {
  readonly start: number;
  readonly end: number;
  /** Empty when the line could not be cut into tokens, or its block is in doubt. */
  readonly tokens: readonly TreeNode[];
  readonly block: Line[];
}

interface Level {
  readonly indentation: string;
  readonly lines: Line[];
}

const blankLines = /(?:[ \t\f]*(?:#[^\r\n]*)?[\r\n]){1,100}/y;
const indentation = /[ \t\f]*/y;
const statementStart = /([ \t\f]*)[^\s#)\]}]/y;

/** Python's block structure is in its indentation alone, so a fault in one line leaves all others readable. */
export function scanLines(text: string, report: (fault: Fault) => void): Line[] {
  const scanner = new Scanner(text);
  const top: Level = { indentation: "", lines: [] };
  const levels = [top];
  while (scanner.offset < text.length) {
    if (scanner.skip(blankLines)) continue;
    const lineStart = scanner.offset;
    scanner.skip(indentation);
    const margin = afterFormFeed(text.slice(lineStart, scanner.offset));
    const line = scanLine(scanner, margin, report);
    if (line) addLine(levels, margin, line, report);
  }
  return top.lines;
}

function scanLine(scanner: Scanner, margin: string, report: (fault: Fault) => void): Line | undefined {
  const start = scanner.offset;
  try {
    const tokens = scanner.scanLine();
    const first = tokens[0];
    const last = lastOf(tokens);
    return first && last && { start: first.start, end: last.end, tokens, block: [] };
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    report(fault);
    scanner.offset = nextStatement(scanner, fault, widthOf(margin));
    return { start, end: start + scanner.text.slice(start, scanner.offset).trimEnd().length, tokens: [], block: [] };
  }
}

/** Where to go on after a fault: at the first later line that is indented no more than the broken one. */
function nextStatement({ text, continuedLines }: Scanner, fault: Fault, width: number): number {
  const startsStatement = (offset: number): boolean => {
    statementStart.lastIndex = offset;
    const margin = statementStart.exec(text)?.[1];
    return margin !== undefined && widthOf(afterFormFeed(margin)) <= width;
  };
  const swallowed = continuedLines.find(startsStatement);
  if (swallowed !== undefined) return swallowed;
  const lineEnd = /[\r\n]/g;
  lineEnd.lastIndex = Math.max(fault.place.start, lastOf(continuedLines) ?? 0);
  while (lineEnd.test(text)) if (startsStatement(lineEnd.lastIndex)) return lineEnd.lastIndex;
  return text.length;
}

/** Opens and closes levels to suit a line's indentation. */
function addLine(levels: Level[], margin: string, line: Line, report: (fault: Fault) => void): void {
  const width = widthOf(margin);
  if (margin !== lastOf(levels)?.indentation)
    while (levels.length > 1 && width <= widthOf((levels[levels.length - 2] as Level).indentation)) levels.pop();
  const level = lastOf(levels) as Level;
  const fault = indentationFault(level, margin, line);
  const parent = lastOf(level.lines);
  const step = width - widthOf(level.indentation);
  if (fault) report(fault);
  if (step > 0 && parent) levels.push({ indentation: margin, lines: parent.block });
  (lastOf(levels) as Level).lines.push(fault ? { ...line, tokens: [] } : line);
  if (!fault || step >= 0) return;
  // Between two levels, it may end the inner block or follow it.
  levels.pop();
  lastOf(levels)?.lines.push({ ...line, tokens: [], block: [] });
}

function indentationFault(level: Level, margin: string, line: Line): Fault | undefined {
  if (margin === level.indentation) return undefined;
  const place = line.tokens[0] ?? line;
  const step = Math.sign(widthOf(margin) - widthOf(level.indentation));
  const parent = lastOf(level.lines);
  if (step !== Math.sign(margin.length - level.indentation.length))
    return new Fault(place, "this line's indentation mixes tabs and spaces in another way than the lines above");
  if (step < 0 || (step > 0 && parent && parent.block.length > 0))
    return new Fault(place, "this line's indentation matches no block above it");
  return step > 0 && !parent ? unexpectedIndent(line) : undefined;
}

export function unexpectedIndent(line: Line): Fault {
  return new Fault(line.tokens[0] ?? line, "this line is indented, but no block starts above it");
}

function afterFormFeed(margin: string): string {
  return margin.includes("\f") ? margin.slice(margin.lastIndexOf("\f") + 1) : margin;
}

/** A tab goes on to the next multiple of eight. */
function widthOf(margin: string): number {
  if (!margin.includes("\t")) return margin.length;
  let width = 0;
  for (const character of margin) width += character === "\t" ? 8 - (width % 8) : 1;
  return width;
}
