import { posix } from "node:path";
import { parseToml } from "../../base/toml.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import { entriesOf, parsed, textsAt, valuesAt } from "./documents.ts";
import { targetOfUrl } from "./package-urls.ts";
import { normalName } from "./releases.ts";
import { spanOfText } from "./requirement.ts";

export interface LockedVersion {
  readonly version: string;
  readonly span: Span;
}

/** Any spelling of a name that `normalName` gave. */
function spellings(name: string): string {
  return name.replace(/\W/g, "[-_.]+");
}

/** These files run to megabytes, so only the tables that mention the name are parsed. */
function inToml(file: SourceFile, name: string): LockedVersion[] {
  const { text } = file;
  const mentions = [...text.matchAll(new RegExp(`["']${spellings(name)}["']`, "gi"))];
  const starts = new Set(mentions.map(({ index }) => text.lastIndexOf("\n[", index) + 1));
  return [...starts].flatMap((start) => {
    const next = text.indexOf("\n[", start);
    const table = text.slice(start, next < 0 ? undefined : next + 1);
    const root = parsed(parseToml, table);
    return [root, ...valuesAt(root, "package.*"), ...valuesAt(root, "packages.*")]
      .filter((entry) => textsAt(entry, "name").map(normalName).includes(name))
      .flatMap((entry) => textsAt(entry, "version"))
      .map((version) => {
        const { 0: line = "", index = 0 } = /^version\b.*/m.exec(table) ?? {};
        return { version, span: { file, start: start + index, end: start + index + line.length } };
      });
  });
}

function inPipfileLock(file: SourceFile, name: string): LockedVersion[] {
  return valuesAt(parsed(JSON.parse, file.text), "*")
    .flatMap(entriesOf)
    .flatMap(([key, entry]) => (normalName(key) === name ? textsAt(entry, "version") : []))
    .map((pin) => ({ version: pin.replace(/^=+/, ""), span: spanOfText(file, `"${pin}"`) }));
}

/** The locks of pixi and conda-lock name each package by the URL of its archive, in every version of their formats. */
function inArchiveList(file: SourceFile, name: string): LockedVersion[] {
  return [...file.text.matchAll(new RegExp(String.raw`/${spellings(name)}-\d\S*`, "gi"))].flatMap(
    ({ 0: url, index }) => {
      const { version } = targetOfUrl(url);
      return version ? { version, span: { file, start: index + 1, end: index + url.length } } : [];
    },
  );
}

const READERS = [
  [/^(?:(?:uv|poetry|pdm)\.lock|pylock(?:\.[^.]+)?\.toml)$/, inToml],
  [/^Pipfile\.lock$/, inPipfileLock],
  [/^(?:pixi\.lock|conda-lock\.yml)$/, inArchiveList],
] as const;

export function isLockFile(name: string): boolean {
  return READERS.some(([pattern]) => pattern.test(name));
}

/** There are several where platforms or Pythons get different ones. */
export function lockedVersions(file: SourceFile, name: string): LockedVersion[] {
  const read = READERS.find(([pattern]) => pattern.test(posix.basename(file.path)))?.[1];
  return read?.(file, name).filter(({ version }) => /^\d/.test(version)) ?? [];
}
