import { posix } from "node:path";
import { LIMITS } from "../../../base/limits.ts";
import { overOptions } from "../builtins/native.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { certain, sequenceOf } from "../values/sequence.ts";
import type { Value } from "../values/value.ts";
import { holdsCode, locate, pathText, unknownFiles } from "./files.ts";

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
  let budget = LIMITS.collectionSize;
  const search = (path: string, [part, ...rest]: readonly string[], depth: number): void => {
    if (part === undefined) return void found.push(path);
    const isDeep = part === "**" && isRecursive;
    if (isDeep && rest.length > 0) search(path, rest, depth);
    for (const { name, isFolder } of depth > LIMITS.valueDepth ? [] : vm.codebase.host.list(posix.join(root, path))) {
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

function glob(vm: Interpreter, [given]: readonly Value[], args: Arguments): Value {
  const pattern = args.keywords.has("root_dir") ? undefined : pathText(given);
  const folder = pattern?.slice(0, pattern.lastIndexOf("/", pattern.search(/[*?[]|$/)) + 1) ?? "";
  const found =
    pattern && findFiles(vm, folder, pattern.slice(folder.length), args.get(undefined, "recursive") === true);
  return sequenceOf(vm, "list", found ? found.map((path) => certain(folder + path)) : unknownFiles(args.site));
}

export function globModule(): Value {
  return new NativeModule("glob", { glob: overOptions(glob), iglob: overOptions(glob) });
}
