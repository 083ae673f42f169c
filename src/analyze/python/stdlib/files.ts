import { posix } from "node:path";
import type { FolderEntry, Span } from "../../../text/source.ts";
import { ALWAYS } from "../../../conditions/condition.ts";
import type { Interpreter } from "../interpreter.ts";
import { certain } from "../values/sequence.ts";
import { Unknown, computed } from "../values/unknown.ts";
import { type Item, Native, type Value } from "../values/value.ts";

/** An app is taken to be started in its entry's folder, or else in the project's. */
export function locate(vm: Interpreter, path: string): string {
  const [near, far] = [posix.resolve(posix.dirname(vm.entry.path), path), posix.resolve(vm.codebase.host.root, path)];
  return near !== far && !entryAt(vm, near) && entryAt(vm, far) ? far : near;
}

function entryAt(vm: Interpreter, absolute: string): FolderEntry | undefined {
  return vm.codebase.host.list(posix.dirname(absolute)).find(({ name }) => name === posix.basename(absolute));
}

/** The text of a string or path object, when it is known. */
export function pathText(value: Value | undefined): string | undefined {
  const text = value instanceof Native ? value.text?.() : value;
  return typeof text === "string" ? text : undefined;
}

/** The texts of the values, when all of them are known. */
export function pathTexts(values: readonly Value[]): string[] | undefined {
  const texts = values.map(pathText);
  return texts.every((text) => text !== undefined) ? texts : undefined;
}

export function joinPaths(parts: readonly string[]): string {
  return parts.reduce(
    (path, part) => (part.startsWith("/") || path === "" ? part : path.endsWith("/") ? path + part : `${path}/${part}`),
    "",
  );
}

/** What the project lacks may still be there where the app runs, unless it is a module. */
export function testPath(vm: Interpreter, path: string, kind: "exists" | "file" | "folder", site: Span): Value {
  const absolute = locate(vm, path);
  const entry = entryAt(vm, absolute);
  if (entry) return kind === "exists" || entry.isFolder === (kind === "folder");
  const isMissingModule = absolute.endsWith(".py") && entryAt(vm, posix.dirname(absolute)) !== undefined;
  if (isMissingModule) return false;
  const missing = vm.singleton(MissingPaths);
  if (!missing.answers.has(absolute)) missing.answers.set(absolute, computed(kind, [absolute], site, "bool"));
  return missing.answers.get(absolute) ?? null;
}

class MissingPaths {
  readonly answers = new Map<string, Value>();
}

/** Whether the folder holds code. Its listing is then taken to be what it is where the app runs, unlike one of data. */
export function holdsCode(vm: Interpreter, absolute: string): boolean {
  const { host } = vm.codebase;
  const hasModule = (folder: string): boolean => host.list(folder).some(({ name }) => name.endsWith(".py"));
  return (
    hasModule(absolute) ||
    host.list(absolute).some(({ name, isFolder }) => isFolder && hasModule(posix.join(absolute, name)))
  );
}

export function unknownFiles(site: Span): Item[] {
  return [
    {
      value: new Unknown("depends on the files that are there at run time", site, { varies: true }),
      when: ALWAYS,
      repeats: true,
    },
  ];
}

export function listFolder(vm: Interpreter, path: string, site: Span, make: (name: string) => Value): Item[] {
  const absolute = locate(vm, path);
  return holdsCode(vm, absolute)
    ? vm.codebase.host.list(absolute).map(({ name }) => certain(make(name)))
    : unknownFiles(site);
}
