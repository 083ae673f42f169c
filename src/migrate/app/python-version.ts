import { posix } from "node:path";
import { satisfies } from "@renovatebot/pep440";
import { poetryRanges } from "../../analyze/environment/requirement.ts";
import { isWithin } from "../../text/paths.ts";
import type { SourceFile, SourceHost, Span } from "../../text/source.ts";

/** By file name, where a file says which Python the project takes. The group is a version, or a constraint. */
const STATEMENTS: readonly (readonly [RegExp, RegExp])[] = [
  [/^pyproject\.toml$/, /^(?:requires-python|python)\s*=\s*["']([^"']+)/gm],
  [/^setup\.(py|cfg)$/, /^[^#\n]*?\bpython_requires\s*=\s*["']?([<>=!~][^"'\r\n#]+)/gm],
  [/^Pipfile$/, /^python_(?:full_)?version\s*=\s*["']([^"']+)/gm],
  [/^(\.python-version|runtime\.txt)$/, /^(?:python-)?(\d[\d.]*\d)/gm],
  [/^(environment|conda)\.ya?ml$/, /^\s*-\s*python\s*([<>=][^#\r\n]*?\d)(?:=\w+)?\s*(?:#|$)/gm],
  [/^Dockerfile$/, /^FROM\s+(?:\S+\s+)?(?:\S+\/)?python:(\d+\.[\d.]*\d|\d+\.\d)/gim],
];

/** Of each series that dash-relay runs on, and some that are yet to come. */
const NEW_ENOUGH = Array.from({ length: 20 }, (_, index) => `3.${10 + index}`);

function allowsNewEnough(constraint: string): boolean {
  const series = /^=*\s*(\d+(?:\.\d+)?)[\d.*]*$/.exec(constraint.trim())?.[1];
  if (series) return series === "3" || NEW_ENOUGH.includes(series);
  return poetryRanges(constraint).some(
    (range) => range === "" || NEW_ENOUGH.some((each) => [each, `${each}.99`].some((one) => satisfies(one, range))),
  );
}

function statementsIn(file: SourceFile, pattern: RegExp): { span: Span; isNewEnough: boolean }[] {
  return Array.from(file.text.matchAll(pattern), ({ index, 0: text, 1: constraint = "" }) => ({
    span: { file, start: index + text.search(/\S/), end: index + text.length },
    isNewEnough: allowsNewEnough(constraint),
  }));
}

/** A line that holds the app to a Python before 3.10, in the nearest folder that names a Python at all. */
export function oldPythonOf(host: SourceHost, entry: SourceFile): Span | undefined {
  for (let folder = posix.dirname(entry.path); ; folder = posix.dirname(folder)) {
    const byFile = host.list(folder).flatMap(({ name, isFolder }) => {
      const pattern = isFolder ? undefined : STATEMENTS.find(([names]) => names.test(name))?.[1];
      const file = pattern && host.read(posix.join(folder, name));
      const statements = file ? statementsIn(file, pattern) : [];
      return statements.length > 0 ? [statements] : [];
    });
    const old = byFile.find((statements) => statements.every(({ isNewEnough }) => !isNewEnough));
    if (byFile.length > 0 || folder === host.root || !isWithin(host.root, folder)) return old?.[0]?.span;
  }
}
