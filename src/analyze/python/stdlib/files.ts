import { posix } from "node:path";
import type { FolderEntry, Span } from "../../../base/source.ts";
import { ALWAYS } from "../../../base/condition.ts";
import type { Interpreter } from "../interpreter.ts";
import { MAX_COLLECTION_SIZE, MAX_VALUE_DEPTH } from "../limits.ts";
import { certain } from "../values/sequence.ts";
import { Unknown, computed } from "../values/unknown.ts";
import { type Item, Native, type Value } from "../values/value.ts";

/** An app is taken to be started in its entry's folder, or else in the project's. */
export function locate(vm: Interpreter, path: string): string {
  const [near, far] = [posix.resolve(posix.dirname(vm.entry.path), path), posix.resolve(vm.workspace.host.root, path)];
  return near !== far && !entryAt(vm, near) && entryAt(vm, far) ? far : near;
}

function entryAt(vm: Interpreter, absolute: string): FolderEntry | undefined {
  return vm.workspace.host.list(posix.dirname(absolute)).find(({ name }) => name === posix.basename(absolute));
}

/** The text of a string or path object, when it is known. */
export function pathText(value: Value | undefined): string | undefined {
  const text = value instanceof Native ? value.text?.() : value;
  return typeof text === "string" ? text : undefined;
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
  const { host } = vm.workspace;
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
    ? vm.workspace.host.list(absolute).map(({ name }) => certain(make(name)))
    : unknownFiles(site);
}

/** One `*` at a time, so that no pattern can backtrack for long. */
function matchesName(pattern: string, name: string): boolean {
  const pieces = pattern
    .split("*")
    .map((piece) =>
      piece.replace(/\[!?[^\]]+\]|./gs, (part) =>
        part.length > 1
          ? part.replace("[!", "[^").replaceAll("\\", "\\\\")
          : part === "?"
            ? "."
            : part.replace(/\W/, "\\$&"),
      ),
    );
  let rest = name;
  return pieces.every((piece, index) => {
    const found = new RegExp(`${index === 0 ? "^" : ""}${piece}${index === pieces.length - 1 ? "$" : ""}`).exec(rest);
    rest = rest.slice(found ? found.index + found[0].length : 0);
    return found !== null;
  });
}

/** The paths below a folder that match, relative to it; `undefined` for a search that is not for code. */
export function findFiles(
  vm: Interpreter,
  folder: string,
  pattern: string,
  isRecursive: boolean,
): string[] | undefined {
  const root = locate(vm, folder);
  if (!/\.py$|\*\/?$/.test(pattern) || /\[[^\]]*[*-]/.test(pattern) || !holdsCode(vm, root)) return undefined;
  const found: string[] = [];
  let budget = MAX_COLLECTION_SIZE;
  const search = (path: string, [part, ...rest]: readonly string[], depth: number): void => {
    if (part === undefined) return void found.push(path);
    const isDeep = part === "**" && isRecursive;
    if (isDeep && rest.length > 0) search(path, rest, depth);
    for (const { name, isFolder } of depth > MAX_VALUE_DEPTH ? [] : vm.workspace.host.list(posix.join(root, path))) {
      if (--budget < 0 || (name.startsWith(".") && !part.startsWith("."))) continue;
      const child = posix.join(path, name);
      if (isDeep && rest.length === 0) found.push(child);
      if (isDeep && isFolder) search(child, [part, ...rest], depth + 1);
      else if (!isDeep && (isFolder || rest.length === 0) && matchesName(part, name)) search(child, rest, depth + 1);
    }
  };
  search("", pattern.split("/").filter(Boolean), 0);
  return budget < 0 ? undefined : found;
}
