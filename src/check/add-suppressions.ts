import { tokenizer } from "acorn";
import type { Project } from "../analyze/project.ts";
import type { Module } from "../analyze/python/syntax/nodes.ts";
import { groupBy } from "../base/grouping.ts";
import { type Diagnostic, membersOf } from "../model/diagnostic.ts";
import { unusedSuppression } from "../rules/source/unused-suppression.ts";
import type { TextEdit } from "../text/edit.ts";
import { lineOf, lineStarts } from "../text/position.ts";
import { isPythonPath, type SourceFile, type Span } from "../text/source.ts";
import { Suppressions } from "./suppress.ts";
import { isStringNode, nodesAt, withRules } from "./suppression-comments.ts";

/** Where a new comment goes: at the end of a line, or on a line of its own above the code that starts there. */
interface Slot {
  readonly file: SourceFile;
  readonly offset: number;
  /** Set for a line of its own. */
  readonly indent?: string;
}

function lineStartOf(span: Span): number {
  return lineStarts(span.file)[lineOf(span) - 1] ?? 0;
}

function lineEndOf({ file, start }: Span): number {
  const rest = /[^\r\n]*/y;
  rest.lastIndex = start;
  return start + (rest.exec(file.text)?.[0].length ?? 0);
}

/** Whether a comment at the end of a line, or at the start of one, would be a part of the code. */
function isInCode(module: Module, offset: number): boolean {
  const isContinued = /\\(\r\n?|\n)?$/.test(module.file.text.slice(Math.max(0, offset - 3), offset));
  return isContinued || nodesAt(module, offset).some((node) => isStringNode(node) && node.start < offset);
}

function pythonSlot(span: Span, module: Module): Slot | undefined {
  const { file } = span;
  if (!isInCode(module, lineEndOf(span))) return { file, offset: lineEndOf(span) };
  for (const node of nodesAt(module, span.start).toReversed()) {
    const offset = lineStartOf(node);
    const indent = file.text.slice(offset, node.start);
    if (indent.trim() === "" && !isInCode(module, offset)) return { file, offset, indent };
  }
  return undefined;
}

function scriptSlot(span: Span): Slot | undefined {
  const offset = lineEndOf(span);
  try {
    // The text of a template is a token too.
    for (const { start, end } of tokenizer(span.file.text, { ecmaVersion: "latest" }))
      if (end > offset) return start > offset ? { file: span.file, offset } : undefined;
    return { file: span.file, offset };
  } catch {
    return undefined;
  }
}

function slotFor(span: Span, project: Project): Slot | undefined {
  if (isPythonPath(span.file.path)) return pythonSlot(span, project.parse(span.file));
  return /\.m?js$/.test(span.file.path) ? scriptSlot(span) : undefined;
}

/** A comment that is already at the end of the line gets the rules added. */
function commentAt({ file, offset, indent }: Slot, rules: readonly string[], suppressions: Suppressions): TextEdit {
  const span = { file, start: offset, end: offset };
  const sorted = [...new Set(rules)].sort();
  const comment = `${isPythonPath(file.path) ? "#" : "//"} relay-lint: ignore[${sorted.join(", ")}]`;
  if (indent !== undefined) return { span, text: `${indent}${comment}\n` };
  const present = suppressions
    .in(file)
    .find((each) => each.lastLine === lineOf(span) && each.trailing && !each.malformed);
  return present?.rules
    ? withRules(present, [...new Set([...present.rules, ...sorted])])
    : { span, text: `  ${comment}` };
}

/** The findings, each with a fix that adds the comments which hide it in place of its own. */
export function withSuppressingFixes(diagnostics: readonly Diagnostic[], project: Project): Diagnostic[] {
  const suppressions = new Suppressions(project);
  const wishes = diagnostics
    .filter(({ rule }) => rule !== unusedSuppression.name)
    .flatMap((diagnostic) =>
      membersOf(diagnostic).flatMap(({ span }) => {
        const slot = slotFor(span, project);
        return slot ? [{ diagnostic, slot }] : [];
      }),
    );
  const edits = new Map<Diagnostic, Set<TextEdit>>();
  for (const group of groupBy(wishes, ({ slot }) => `${slot.file.path} ${slot.offset}`)) {
    const rules = group.map(({ diagnostic }) => diagnostic.rule);
    const edit = commentAt(group[0].slot, rules, suppressions);
    for (const { diagnostic } of group) edits.set(diagnostic, (edits.get(diagnostic) ?? new Set<TextEdit>()).add(edit));
  }
  return Array.from(edits, ([diagnostic, own]) => ({
    ...diagnostic,
    fix: { title: "Add a suppression comment", safe: true, edits: [...own] },
  }));
}
