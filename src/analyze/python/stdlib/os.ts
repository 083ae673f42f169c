import { posix } from "node:path";
import type { Span } from "../../../base/source.ts";
import { overOptions, pure } from "../builtins/native.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { getAttribute } from "../evaluate/attributes.ts";
import { call } from "../evaluate/calls.ts";
import { externalName } from "../imports/external.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { MAX_VALUE_DEPTH } from "../limits.ts";
import { certain, makeSequence, sequenceOf } from "../values/sequence.ts";
import type { Unknown } from "../values/unknown.ts";
import type { NativeBody, Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";
import { findFiles, holdsCode, listFolder, locate, pathText, testPath, unknownFiles } from "./files.ts";

export function joinPaths(parts: readonly string[]): string {
  return parts.reduce(
    (path, part) => (part.startsWith("/") || path === "" ? part : path.endsWith("/") ? path + part : `${path}/${part}`),
    "",
  );
}

function splitPath(path: string): [folder: string, name: string] {
  const cut = path.lastIndexOf("/") + 1;
  return [path.slice(0, cut).replace(/(?<=[^/])\/+$/, ""), path.slice(cut)];
}

function onPaths(
  name: string,
  type: Unknown["type"],
  body: (vm: Interpreter, paths: [string, ...string[]], site: Span) => Value | undefined,
): NativeBody {
  return pure(name, type, (vm, values, site) => {
    const [first, ...others] = values.map(pathText);
    return first !== undefined && others.every((path) => path !== undefined)
      ? body(vm, [first, ...others], site)
      : undefined;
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
      const ending = posix.extname(splitPath(path)[1]);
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

function walk(vm: Interpreter, top: string, depth = 0): Value[] {
  const entries = depth > MAX_VALUE_DEPTH || !vm.step() ? [] : vm.workspace.host.list(locate(vm, top));
  const names = (isFolder: boolean): string[] =>
    entries.filter((entry) => entry.isFolder === isFolder).map(({ name }) => name);
  const row = makeSequence(vm, "tuple", [
    top,
    makeSequence(vm, "list", names(true)),
    makeSequence(vm, "list", names(false)),
  ]);
  return [
    row,
    ...names(true)
      .filter((name) => !/^\.|^node_modules$|venv$/.test(name))
      .flatMap((name) => walk(vm, joinPaths([top, name]), depth + 1)),
  ];
}

export function osModule(): Value {
  const environ = externalName("os.environ", undefined);
  return new NativeModule("os", {
    sep: "/",
    pardir: "..",
    curdir: ".",
    environ,
    getenv: (vm, args) => call(vm, getAttribute(vm, environ, "get", args.site), args),
    getcwd: (vm) => locate(vm, "."),
    fspath: onPaths("fspath", "str", (_, [path]) => path),
    listdir: overOptions((vm, [folder = "."], { site }) => {
      const path = pathText(folder);
      return sequenceOf(
        vm,
        "list",
        path === undefined ? unknownFiles(site) : listFolder(vm, path, site, (name) => name),
      );
    }),
    walk: overOptions((vm, [folder], args) => {
      const path = pathText(folder);
      return path !== undefined && holdsCode(vm, locate(vm, path))
        ? makeSequence(vm, "iterator", walk(vm, path))
        : callUnmodelled(vm, "os.walk", args);
    }),
  });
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
