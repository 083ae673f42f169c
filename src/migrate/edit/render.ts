import type { Module } from "../../analyze/python/syntax/nodes.ts";
import { walk } from "../../analyze/python/syntax/walk.ts";
import { applyEdits, type FileChange, type TextEdit } from "../../text/edit.ts";
import { compareSpans, type SourceFile, type SourceHost, type Span, textOf } from "../../text/source.ts";
import type { Code } from "../source/code.ts";
import { Draft, type Shift } from "./draft.ts";
import { addImports } from "./imports.ts";
import { removeUnusedFunction, removeUnusedImports } from "./leftovers.ts";
import { lineAt, lineStart, nextLineStart } from "./lines.ts";
import { breakLongLines } from "./reflow.ts";
import { splitHandler } from "./split-handler.ts";

type Parse = (file: SourceFile) => Module;

function shifted(indent: string, shifts: readonly Shift[]): string {
  const added = shifts.filter(({ direction }) => direction === "in").map((shift) => shift.indent);
  return shifts
    .filter(({ direction }) => direction === "out")
    .reduce(
      (rest, shift) => (rest.startsWith(shift.indent) ? rest.slice(shift.indent.length) : rest),
      indent + added.join(""),
    );
}

/** Strings whose line breaks are part of their value. */
function multilineStrings(module: Module): Span[] {
  const spans: Span[] = [];
  walk(module.body, (node) => {
    const isLiteral = node.kind === "constant" || node.kind === "fstring" || node.kind === "opaque";
    if (isLiteral && /"""|'''|\\[\r\n]/.test(textOf(node))) spans.push(node);
  });
  return spans;
}

/** One file's edits, with its shifts turned into edits too. */
function withShifts(edits: readonly TextEdit[], shifts: readonly Shift[], module: Module): TextEdit[] {
  if (shifts.length === 0) return [...edits];
  const { file } = module;
  const over = (offset: number): Shift[] => shifts.filter(({ span }) => span.start <= offset && offset < span.end);
  const result = edits.map(({ span, text }) => {
    const indents = span.start === lineStart(file, span.start) ? /^[ \t]+(?=\S)/gm : /(?<=\n)[ \t]*(?=\S|$)/g;
    return { span, text: text.replace(indents, (indent) => shifted(indent, over(span.start))) };
  });
  const strings = multilineStrings(module);
  const starts = new Set<number>();
  for (const { span } of shifts)
    for (let at = lineStart(file, span.start); at < span.end; at = nextLineStart(file, at)) starts.add(at);
  for (const start of starts) {
    const indent = /^[ \t]*(?=\S)/.exec(lineAt(file, start))?.[0];
    if (indent === undefined || strings.some((span) => span.start < start && start < span.end)) continue;
    if (edits.some(({ span }) => span.start <= start && start < span.end)) continue;
    const text = shifted(indent, over(start));
    if (text !== indent) result.unshift({ span: { file, start, end: start + indent.length }, text });
  }
  return result;
}

/** Leaves out the edits within deleted code: a button in a dead branch needs no mark. */
function standing(edits: readonly TextEdit[]): TextEdit[] {
  const deleted = edits.filter(({ text }) => text === "").map(({ span }) => span);
  return edits.filter(
    ({ span }) => !deleted.some(({ file, start, end }) => file === span.file && start < span.start && span.end < end),
  );
}

function edited(file: SourceFile, draft: Draft, parse: Parse): SourceFile {
  const edits = standing(draft.edits.filter(({ span }) => span.file === file));
  if (edits.length === 0) return file;
  const shifts = draft.shifts.filter(({ span }) => span.file === file);
  const lineEnd = /\r\n?|\n/.exec(file.text)?.[0] ?? "\n";
  const ended = withShifts(edits, shifts, parse(file)).map(({ span, text }) => ({
    span,
    text: text.replace(/\r\n?|\n/g, lineEnd),
  }));
  return applyEdits(file, ended);
}

function collides({ edits }: Draft): boolean {
  const sorted = standing(edits).sort((a, b) => compareSpans(a.span, b.span));
  return sorted.some(({ span }, index) => {
    const next = sorted[index + 1]?.span;
    return next?.file === span.file && next.start < span.end;
  });
}

/**
 * The changed files, sorted: with the edits and the imports that they need, and without what they leave unused.
 * `undefined` when two edits overlap.
 */
export function render(draft: Draft, { files, parse }: Code): SourceFile[] | undefined {
  if (collides(draft)) return undefined;
  const versions = new Map<SourceFile, SourceFile>();
  const revise = (original: SourceFile, write: (step: Draft, module: Module) => void): void => {
    const [step, file] = [new Draft(), versions.get(original) ?? original];
    write(step, parse(file));
    versions.set(original, edited(file, step, parse));
  };
  for (const file of new Set(draft.edits.map(({ span }) => span.file))) versions.set(file, edited(file, draft, parse));
  const current = (): SourceFile[] => files.map((file) => versions.get(file) ?? file);
  const tidyImports = (): void => {
    for (const file of versions.keys())
      revise(file, (step, module) => removeUnusedImports(step, parse(file), module, current()));
  };

  for (const file of versions.keys()) {
    const needs = draft.imports.filter((need) => need.file === file);
    revise(file, (step, module) => addImports(step, module, needs));
  }
  for (const { file, name } of draft.split) revise(file, (step, module) => splitHandler(step, module, name));
  tidyImports();
  if (draft.retired.length > 0) {
    for (const { file, name } of draft.retired) {
      const texts = current().map(({ text }) => text);
      revise(file, (step, module) => removeUnusedFunction(step, module, name, texts));
    }
    tidyImports();
  }
  for (const file of versions.keys()) {
    for (let before: SourceFile | undefined; before !== versions.get(file);) {
      before = versions.get(file);
      revise(file, (step, module) => breakLongLines(step, file, module));
    }
  }
  return [...versions]
    .filter(([file, { text }]) => text !== file.text)
    .map(([, version]) => version)
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Pairs each rendered file with the file that it replaces. */
export function changesOf(host: SourceHost, rendered: readonly SourceFile[]): FileChange[] {
  return rendered.flatMap(({ path, text }) => {
    const file = host.read(path);
    return file ? [{ file, text }] : [];
  });
}
