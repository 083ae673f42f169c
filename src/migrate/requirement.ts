import { groupBy } from "../base/grouping.ts";
import type { App } from "../model/app.ts";
import type { Migration } from "../model/migration.ts";
import { applyEdits, type FileChange, type TextEdit } from "../text/edit.ts";
import { type SourceFile, type Span, textOf } from "../text/source.ts";
import { lineAt, lineEnd, lineStart, nextLineStart, restOfLine } from "./edit/lines.ts";

const PACKAGE = "dash-relay";

/** An app, and the requirement that it comes to have. */
export type Need = readonly [app: App, requirement: string];

function insertion(file: SourceFile, offset: number, text: string): TextEdit {
  const ending = /\r\n?|\n/.exec(file.text)?.[0] ?? "\n";
  return { span: { file, start: offset, end: offset }, text: text.replaceAll("\n", ending) };
}

function lineBelow({ file, start }: Span, line: string): TextEdit {
  return insertion(file, lineEnd(file, start), `\n${line}`);
}

/** What stands before the span on its line. */
function leadOf({ file, start }: Span): string {
  return file.text.slice(lineStart(file, start), start);
}

function isTableEntry(span: Span): boolean {
  return /(\.toml|Pipfile)$/.test(span.file.path) && /^["']?[\w.-]+["']? *= *["'{[]/.test(textOf(span));
}

function tableEntry(requirement: string): string {
  return `${PACKAGE} = "${requirement.slice(PACKAGE.length)}"`;
}

/** The span with the quotes around it, if it is a string in a list. */
function stringAt(span: Span): Span | undefined {
  const { file, start, end } = span;
  if (/^["']/.test(textOf(span))) return span;
  return /["']/.test(file.text[start - 1] ?? "") ? { file, start: start - 1, end: end + 1 } : undefined;
}

function addToList(item: Span, requirement: string): TextEdit {
  const { file, start, end } = item;
  const text = `${file.text[start]}${requirement}${file.text[start]}`;
  const lead = leadOf(item);
  if (!/^[#\s]*$/.test(lead)) return insertion(file, end, `, ${text}`);
  return /^\s*,\s*(#|$)/.test(restOfLine(file, end))
    ? lineBelow(item, `${lead}${text},`)
    : insertion(file, end, `,\n${lead}${text}`);
}

/** Conda has no dash-relay, so it goes into the list for pip. */
function addToConda(dash: Span, requirement: string): TextEdit {
  const { file } = dash;
  const pip = /^([ \t]*)- pip:.*(?=[\r\n]+([ \t]*)-)/m.exec(file.text);
  if (pip) return lineBelow({ file, start: pip.index, end: pip.index }, `${pip[2]}- ${requirement}`);
  const indent = /^\s*/.exec(lineAt(file, dash.start))?.[0] ?? "";
  const installer = /^\s*- pip\b/m.test(file.text) ? "" : `${indent}- pip\n`;
  return lineBelow(dash, `${installer}${indent}- pip:\n${indent}    - ${requirement}`);
}

/** `undefined` for a file that only a tool can extend: one with hashes, or pixi's table of conda packages. */
function additionBeside(dash: Span, requirement: string): TextEdit | undefined {
  const { file, start, end } = dash;
  if (start === end || file.text.includes("--hash=")) return undefined;
  if (/\.ya?ml$/.test(file.path)) return addToConda(dash, requirement);
  if (isTableEntry(dash)) {
    const table = [...file.text.slice(0, start).matchAll(/^\[(.*)\]/gm)].at(-1)?.[1] ?? "";
    if (/pixi/.test(file.name + table) && !table.includes("pypi")) return undefined;
    // Dash's own entry may go on over several lines.
    const isOpen = /[{[,]\s*$/.test(textOf(dash));
    return isOpen ? insertion(file, start, `${tableEntry(requirement)}\n`) : lineBelow(dash, tableEntry(requirement));
  }
  const item = /\.(toml|py)$/.test(file.path) && stringAt(dash);
  if (item) return addToList(item, requirement);
  let last = start;
  while (lineAt(file, last).endsWith("\\") && lineEnd(file, last) < file.text.length) last = nextLineStart(file, last);
  const indent = leadOf(dash).trim() === "" ? leadOf(dash) : "    ";
  return lineBelow({ file, start: last, end: last }, indent + requirement);
}

function replacement(old: Span, requirement: string): TextEdit | undefined {
  if (old.start === old.end || old.file.text.includes("--hash=")) return undefined;
  if (isTableEntry(old)) return { span: old, text: tableEntry(requirement) };
  return { span: old, text: textOf(old).replace(/^(["']?).*?(["']?)$/s, `$1${requirement}$2`) };
}

/** The edit that gives the app's project the requirement. With `replaces`, it takes the place of an older one. */
function editFor([{ environment }, requirement]: Need, replaces: boolean): TextEdit | undefined {
  const [dash, relay] = ["dash", PACKAGE].map((name) => environment.requirementOf(name));
  if (relay) return replaces ? replacement(relay, requirement) : undefined;
  return dash && additionBeside(dash, requirement);
}

/** The edit's place in a file that was changed elsewhere, as a script with its own metadata is. */
function withEdit(change: FileChange, { span, text }: TextEdit): FileChange {
  const line = lineAt(span.file, span.start);
  const shift = change.text.indexOf(line) - lineStart(span.file, span.start);
  return { ...change, text: change.text.slice(0, span.start + shift) + text + change.text.slice(span.end + shift) };
}

/** Names the files that lack a requirement of the migration, and with `adds` changes them too. */
export function withRequirements(
  migration: Migration,
  needs: readonly Need[],
  { adds, replaces }: { readonly adds: boolean; readonly replaces: boolean },
): Migration {
  const all = needs.flatMap((need) => editFor(need, replaces) ?? []);
  const edits = groupBy(all, ({ span }) => span.file).map(([first]) => first);
  const changes = new Map(migration.changes.map((change) => [change.file, change]));
  for (const edit of adds ? edits : []) {
    const { file } = edit.span;
    const earlier = changes.get(file);
    changes.set(file, earlier ? withEdit(earlier, edit) : { file, text: applyEdits(file, [edit]).text });
  }
  return { ...migration, changes: [...changes.values()], requirementFiles: edits.map(({ span }) => span.file) };
}
