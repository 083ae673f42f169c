import type { Project } from "../../analyze/project.ts";
import { type ModuleIndex, textsOf } from "../../analyze/python/index/module-index.ts";
import { cachedByObject } from "../../base/cached.ts";
import { concatMap } from "../../base/concat-map.ts";
import { addTo, groupBy } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";
import type { App } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { plainString } from "../../model/id.ts";
import { sameSpan, type SourceFile, type Span } from "../../text/source.ts";
import { literalIdsIn } from "../literal-ids.ts";
import { faultyUses, type IdUse, otherUses } from "./id-uses.ts";

/** Ids looked into for one app. With more, they come from somewhere that the source does not show. */
const MAX_SUSPECTS = 200;

/** A quoted word inside a string, as in inline JavaScript or HTML. */
const QUOTED_WORD = /(?<=["'])[\w-]+(?=["'])/g;

/** The string literals of a file, by each word that they spell. */
const spellingsIn = cachedByObject(({ strings }: ModuleIndex): ReadonlyMap<string, readonly Span[]> => {
  const byWord = new Map<string, Span[]>();
  for (const node of strings)
    for (const text of textsOf(node))
      for (const word of [text, ...(text.match(QUOTED_WORD) ?? [])]) addTo(byWord, word, node);
  return byWord;
});

const filesOfNoApp = cachedByObject(({ apps, dashFiles }: Project): readonly SourceFile[] => {
  const ran = new Set(apps.flatMap(({ entry, files }) => (entry ? files : [])));
  return dashFiles.filter((file) => !ran.has(file));
});

/** Where the app's unknown parts may be written. Wiring without an entry may belong to any app. */
function sourcesOf(app: App, project: Project): ModuleIndex[] {
  const files = app.entry ? [...app.files, ...filesOfNoApp(project)] : project.dashFiles;
  return files.map((file) => project.index.of(file));
}

/**
 * Ids that an unknown part of the app could hold, but that look like typos: the project writes them only in callbacks,
 * and they are one letter from an id that it gives to a component.
 */
export function* likelyTypos(app: App, project: Project, uses: readonly IdUse[]): Iterable<Finding> {
  const present = new Set(
    app.componentsById
      .ids()
      .map(plainString)
      .filter((text) => text !== undefined),
  );
  const absent = uses.filter(({ id }) => !present.has(plainString(id) ?? "") && plainString(id) !== undefined);
  if (absent.length === 0) return;
  const sources = sourcesOf(app, project);
  let suspects = 0;
  for (const group of groupBy(absent, ({ id }) => plainString(id))) {
    const name = plainString(group[0].id) ?? "";
    const isUse = (literal: Span): boolean => group.some(({ span }) => sameSpan(span, literal));
    if (!sources.every((source) => spellingsIn(source).get(name)?.every(isUse) ?? true)) continue;
    if (++suspects > MAX_SUSPECTS) return;
    const ids = [...present, ...concatMap(sources, (source) => literalIdsIn(source).keys())];
    const [meant] = nearMisses(
      name,
      ids.filter((other) => isOneTypo(name, other)),
    );
    if (meant === undefined) continue;
    yield {
      span: group[0].span,
      severity: "warning",
      message: `No component is seen to have the id \`${name}\``,
      consequence: "Unless a part of the app that could not be read has it, what uses it never works.",
      help: `Did you mean \`${meant}\`?`,
      names: [name],
      faults: faultyUses(group),
      related: otherUses(group),
    };
  }
}

/** One letter more, less or changed, or two swapped. Ids that differ in a number are siblings, not typos. */
function isOneTypo(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < Math.min(a.length, b.length) && a.at(-1 - end) === b.at(-1 - end)) end++;
  const [left, right] = [a.slice(start, a.length - end), b.slice(start, b.length - end)];
  const isSwap = left.length === 2 && right === `${left[1]}${left[0]}`;
  return (isSwap || Math.max(left.length, right.length) === 1) && !/\d/.test(left + right);
}
