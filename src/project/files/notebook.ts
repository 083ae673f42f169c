import type { NotebookCell } from "../../text/source.ts";
import { maskMagics } from "./magics.ts";

interface CodeCell {
  readonly number: number;
  /** As the notebook holds it: one string, or its lines. */
  readonly source: string | readonly string[];
}

/** Stands between two cells in the joined text, so that an edited text can be cut up again. */
const CELL_BREAK = "\n# %% next cell of the notebook\n";

function field(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>)[name] : undefined;
}

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
/** Python writes these numbers into outputs, and reads them again, though JSON lacks them. */
const STRING_OR_NON_FINITE = new RegExp(`(${STRING})|NaN|-?Infinity`, "g");

function parseJson(json: string, isStrict = true): unknown {
  try {
    return JSON.parse(isStrict ? json : json.replace(STRING_OR_NON_FINITE, (_, text?: string) => text ?? "null"));
  } catch {
    if (isStrict) return parseJson(json, false);
    throw new Error("it is not valid JSON, as a notebook must be");
  }
}

function codeCells(json: string): CodeCell[] {
  const notebook = parseJson(json);
  const metadata = field(notebook, "metadata");
  const language = field(field(metadata, "kernelspec"), "language") ?? field(field(metadata, "language_info"), "name");
  const cells = field(notebook, "cells");
  if (!Array.isArray(cells)) throw new Error("it is not a notebook of format 4");
  if (typeof language === "string" && !/python/i.test(language)) return [];
  return cells.flatMap((cell, index) => {
    const source = field(cell, "source");
    const isText = typeof source === "string" || (Array.isArray(source) && source.every((s) => typeof s === "string"));
    return field(cell, "cell_type") === "code" && isText ? [{ number: index + 1, source }] : [];
  });
}

function linesOf({ source }: CodeCell): string[] {
  return (typeof source === "string" ? source : source.join("")).split("\n");
}

/** The code cells as one Python text. It throws when `json` is no notebook. */
export function readNotebook(json: string): { text: string; cells: NotebookCell[] } {
  let text = "";
  const cells: NotebookCell[] = [];
  for (const cell of codeCells(json)) {
    if (cells.length > 0) text += CELL_BREAK;
    cells.push({ number: cell.number, start: text.length });
    text += maskMagics(linesOf(cell)).join("\n");
  }
  return { text, cells };
}

function unmasked(cell: CodeCell, edited: string): string {
  const lines = linesOf(cell);
  const originals = new Map(maskMagics(lines).map((masked, index) => [masked, lines[index]]));
  return edited.replace(/[^\n]+/g, (line) => originals.get(line) ?? line);
}

/** Written the way that `old` was: as one string, or as a list with the same spacing. */
function sourceJson(source: string, old: string): string {
  if (!old.startsWith("[")) return JSON.stringify(source);
  const [, opening = "", closing = ""] = /^\[(\s*).*?(\s*)\]$/s.exec(old) ?? [];
  const lines = source.split(/(?<=\n)/).map((line) => JSON.stringify(line));
  return `[${opening}${lines.join(`,${opening}`)}${closing}]`;
}

const SOURCE_FIELD = new RegExp(String.raw`(?<=[{,]\s*"source"\s*:\s*)(?:${STRING}|\[(?:[\s,]|${STRING})*\])`, "g");

/** The notebook with `text`, an edited result of `readNotebook`, in its cells. All other bytes stay. */
export function rewriteNotebook(json: string, text: string): string {
  const edited = text.split(CELL_BREAK);
  // With its offset in place of each `source`, the parser tells which of them belongs to which cell.
  const located = field(parseJson(json.replace(SOURCE_FIELD, (_, offset: number) => String(offset))), "cells");
  const edits = new Map(
    codeCells(json).map((cell, index) => [
      field(field(located, String(cell.number - 1)), "source"),
      { cell, source: unmasked(cell, edited[index] ?? "") },
    ]),
  );
  const result = json.replace(SOURCE_FIELD, (old, offset: number) => {
    const edit = edits.get(offset);
    if (!edit) return old;
    const { cell, source } = edit;
    return source === linesOf(cell).join("\n") ? old : sourceJson(source, old);
  });
  if (readNotebook(result).text !== text) throw new Error("the change does not fit the notebook's cells");
  return result;
}
