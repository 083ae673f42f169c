import type { Project } from "../../analyze/project.ts";
import { cachedByObject } from "../../base/cached.ts";
import { groupBy } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";
import type { App } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { plainString } from "../../model/id.ts";
import { spanKey, textOf } from "../../text/source.ts";
import { faultyUses, type IdUse, otherUses } from "./id-uses.ts";

const STRING = /["'](?<=(\bid\s*=\s*)?.)([\w-]{4,100})["']/g;

/** Ids looked into for one app. With more, they come from somewhere that the source does not show. */
const MAX_SUSPECTS = 200;

interface Spellings {
  /** How often each word stands alone in quotes. */
  readonly counts: ReadonlyMap<string, number>;
  /** Those that follow `id=`. */
  readonly ids: ReadonlySet<string>;
}

const spellingsOf = cachedByObject((project: Project): Spellings => {
  const [counts, ids] = [new Map<string, number>(), new Set<string>()];
  for (const { text } of project.dashFiles) {
    for (let match = STRING.exec(text); match; match = STRING.exec(text)) {
      const word = match[2] ?? "";
      counts.set(word, (counts.get(word) ?? 0) + 1);
      if (match[1]) ids.add(word);
    }
  }
  return { counts, ids };
});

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
  let suspects = 0;
  for (const group of groupBy(absent, ({ id }) => plainString(id))) {
    const { counts, ids } = spellingsOf(project);
    const name = plainString(group[0].id) ?? "";
    const written = new Set(
      group.filter(({ span }) => textOf(span).slice(1, -1) === name).map(({ span }) => spanKey(span)),
    );
    if ((counts.get(name) ?? 0) > written.size) continue;
    if (++suspects > MAX_SUSPECTS) return;
    const [meant] = nearMisses(
      name,
      [...present, ...ids].filter((other) => isOneTypo(name, other)),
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
