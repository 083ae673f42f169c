import type { SourceFile, Span } from "../../text/source.ts";
import { normalName } from "./releases.ts";

export interface LockedPackage {
  readonly name: string;
  readonly version: string;
  readonly span: Span;
}

export function isLockFile(name: string): boolean {
  return /^(?:(?:uv|poetry|pdm|Pipfile)\.lock|pylock(?:\.[^.]+)?\.toml)$/.test(name);
}

/** Lock files are written by programs and run to megabytes, so they are searched, not parsed. */
export function readLockFile(file: SourceFile): LockedPackage[] {
  const pattern = file.path.endsWith("/Pipfile.lock")
    ? /"([\w.-]+)":\s*\{[^{}]*?("version":\s*"==([^"]+)")/g
    : /^name = ["']([\w.-]+)["']\r?\n(?:[a-z].*\r?\n){0,8}?(version = ["'](\d[^"']*)["'])/gm;
  return [...file.text.matchAll(pattern)].map(({ 0: whole, 1: name = "", 2: line = "", 3: version = "", index }) => {
    const end = index + whole.length;
    return { name: normalName(name), version, span: { file, start: end - line.length, end } };
  });
}
