import { posix } from "node:path";
import type { Span } from "../../../text/source.ts";
import { pure } from "../builtins/native.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { makeSequence } from "../values/sequence.ts";
import type { Unknown } from "../values/unknown.ts";
import type { NativeBody, Value } from "../values/value.ts";
import { joinPaths, locate, pathTexts, testPath } from "./files.ts";

function splitPath(path: string): [folder: string, name: string] {
  const cut = path.lastIndexOf("/") + 1;
  return [path.slice(0, cut).replace(/(?<=[^/])\/+$/, ""), path.slice(cut)];
}

/** A function of paths, which has an answer when all of them are known. */
export function onPaths(
  name: string,
  type: Unknown["type"],
  body: (vm: Interpreter, paths: [string, ...string[]], site: Span) => Value | undefined,
): NativeBody {
  return pure(name, type, (vm, values, site) => {
    const [first, ...others] = pathTexts(values) ?? [];
    return first === undefined ? undefined : body(vm, [first, ...others], site);
  });
}

export function osPathModule(): Value {
  const absolute = onPaths("abspath", "str", (vm, [path]) => locate(vm, path));
  return new NativeModule("os.path", {
    sep: "/",
    pardir: "..",
    curdir: ".",
    join: onPaths("join", "str", (_, paths) => joinPaths(paths)),
    dirname: onPaths("dirname", "str", (_, [path]) => splitPath(path)[0]),
    basename: onPaths("basename", "str", (_, [path]) => splitPath(path)[1]),
    split: onPaths("split", "object", (vm, [path]) => makeSequence(vm, "tuple", splitPath(path))),
    splitext: onPaths("splitext", "object", (vm, [path]) => {
      // The dots that a name starts with begin no ending.
      const ending = posix.extname(splitPath(path)[1].replace(/^\.+/, ""));
      return makeSequence(vm, "tuple", [path.slice(0, path.length - ending.length), ending]);
    }),
    normpath: onPaths("normpath", "str", (_, [path]) => posix.normalize(path).replace(/(?<=.)\/$/, "")),
    abspath: absolute,
    realpath: absolute,
    relpath: onPaths(
      "relpath",
      "str",
      (vm, [path, start = "."]) => posix.relative(locate(vm, start), locate(vm, path)) || ".",
    ),
    exists: onPaths("exists", "bool", (vm, [path], site) => testPath(vm, path, "exists", site)),
    isfile: onPaths("isfile", "bool", (vm, [path], site) => testPath(vm, path, "file", site)),
    isdir: onPaths("isdir", "bool", (vm, [path], site) => testPath(vm, path, "folder", site)),
  });
}
