import { setTimeout } from "node:timers/promises";
import type { TextDocumentPositionParams } from "vscode-languageserver";
import { cachedByObject } from "../../base/cached.ts";
import { groupsByKey } from "../../base/grouping.ts";
import { IdIndex } from "../../model/id-index.ts";
import { type Id, structuralIdKey } from "../../model/id.ts";
import { nameKey, namesIn, type Reference } from "../../queries/references/reference.ts";
import { shifted } from "../../text/shift.ts";
import { type SourceFile, type Span, spanContains } from "../../text/source.ts";
import type { Context } from "../context.ts";
import type { Outline, OutlineNamespace } from "../messages.ts";
import { unpacked } from "../packed-references.ts";

/** How long an answer waits for an analysis that is under way, before it makes do with the one before. */
const PATIENCE_MS = 15;

export function soon<Value>(promise: Promise<Value>): Promise<Value | undefined> {
  return Promise.race([promise, setTimeout(PATIENCE_MS, undefined)]);
}

const filesIn = cachedByObject(({ namespaces, callbacks }: Outline): ReadonlyMap<string, SourceFile> => {
  const files = [...namespaces.flatMap((each) => each.files), ...callbacks.map(({ span }) => span.file)];
  return new Map(files.map((file) => [file.path, file]));
});

const tablesOf = cachedByObject((namespace: OutlineNamespace) => {
  const references = unpacked(namespace);
  const byId = new IdIndex<Reference>();
  for (const reference of references) if (reference.role !== "spelling") byId.add(reference.id, reference);
  const spellings = references.filter(({ role }) => role === "spelling");
  return {
    byId,
    byPath: groupsByKey(references, ({ span }) => span.file.path),
    spellings: groupsByKey(spellings, (reference) => namesIn(reference).map(nameKey).join()),
  };
});

/** A position in the text that an outline was made of. */
export interface Cursor {
  readonly outline: Outline;
  readonly span: Span;
}

/** It waits for a new analysis only where the position lies in what was typed since the last. */
export async function cursorAt(
  { analysis, documents }: Context,
  { textDocument: { uri }, position }: TextDocumentPositionParams,
): Promise<Cursor | undefined> {
  const path = documents.pathAt(uri);
  const find = async (): Promise<Cursor | undefined> => {
    const outline = (await analysis.outlinesAt(path))?.latest;
    const file = outline && filesIn(outline).get(path);
    const now = documents.spanAt(uri, position, file);
    const span = now && file && shifted(now, file);
    return span && outline && { outline, span };
  };
  await soon(analysis.until("outlined"));
  return (await find()) ?? analysis.until("outlined").then(find);
}

export function namespacesAt({ namespaces }: Outline, path: string): OutlineNamespace[] {
  return namespaces.filter(({ paths }) => paths.has(path));
}

/** The shortest references: one expression may give many ids. */
function shortest(references: readonly Reference[]): Reference[] {
  const length = ({ span }: Reference): number => span.end - span.start;
  const least = references.reduce((sofar, each) => Math.min(sofar, length(each)), Infinity);
  return references.filter((each) => length(each) === least);
}

export function referencesUnder(namespace: OutlineNamespace, cursor: Span): Reference[] {
  if (!namespace.files.includes(cursor.file)) return [];
  const own = tablesOf(namespace).byPath.get(cursor.file.path) ?? [];
  return own.filter(({ span, isIndirect }) => !isIndirect && spanContains(span, cursor));
}

/** With `partial`, a dict id may have more keys than `id`. */
export function referencesTo(
  namespace: OutlineNamespace,
  kind: Reference["kind"],
  id: Id,
  partial: boolean,
): Reference[] {
  const { byId, spellings } = tablesOf(namespace);
  const seen = byId
    .find(id, partial)
    .filter(
      ({ item, match }) =>
        match === "yes" || structuralIdKey(item.id) === structuralIdKey(id) || sharesName(item.id, id),
    )
    .map(({ item }) => item);
  const spelt = namesIn({ kind, id }).flatMap((name) => spellings.get(nameKey(name)) ?? []);
  return [...seen, ...spelt].filter((each) => each.kind === kind);
}

/** Two dict ids that may match are taken to, where they have a string in common. */
function sharesName(a: Id, b: Id): boolean {
  const names = namesIn({ kind: "id", id: a }).map(nameKey);
  return namesIn({ kind: "id", id: b }).some((name) => names.includes(nameKey(name)));
}

/** What is named at the cursor, and all references to that. */
export function lookUp({ outline, span }: Cursor): { named: Reference[]; all: Reference[] } {
  const named: Reference[] = [];
  const all = new Set<Reference>();
  for (const namespace of namespacesAt(outline, span.file.path)) {
    const under = referencesUnder(namespace, span);
    const distinct = under.filter(({ isRepeat }) => !isRepeat);
    for (const reference of shortest(distinct.length > 0 ? distinct : under)) {
      named.push(reference);
      const { kind, id, role } = reference;
      for (const each of referencesTo(namespace, kind, id, role === "spelling")) if (!each.isRepeat) all.add(each);
    }
  }
  return { named, all: [...all] };
}
