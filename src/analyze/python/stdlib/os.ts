import { LIMITS } from "../../../base/limits.ts";
import { overOptions } from "../builtins/native.ts";
import { getAttribute } from "../evaluate/attributes.ts";
import { call } from "../evaluate/calls.ts";
import { externalName } from "../imports/external.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { makeSequence, sequenceOf } from "../values/sequence.ts";
import type { Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";
import { holdsCode, joinPaths, listFolder, locate, pathText, unknownFiles } from "./files.ts";
import { onPaths } from "./os-path.ts";

function walk(vm: Interpreter, top: string, depth = 0): Value[] {
  const entries = depth > LIMITS.valueDepth || !vm.step() ? [] : vm.codebase.host.list(locate(vm, top));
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
