import { LIMITS } from "../../../base/limits.ts";
import type { Span } from "../../../text/source.ts";
import { unknownModule } from "../builtins/computed-import.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { callWith } from "../evaluate/calls.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { exactValues, makeSequence } from "../values/sequence.ts";
import type { Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";
import { locate, pathText } from "./files.ts";
import { Spec } from "./importlib.ts";
import { namedTupleType } from "./named-tuple.ts";

function modulesIn(
  vm: Interpreter,
  folder: string,
  prefix: string,
  levels: number,
): [name: string, isPackage: boolean][] {
  const { host } = vm.codebase;
  return host
    .list(folder)
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap(({ name, isFolder }): [string, boolean][] => {
      if (!isFolder) return name.endsWith(".py") && name !== "__init__.py" ? [[prefix + name.slice(0, -3), false]] : [];
      if (!host.list(`${folder}/${name}`).some((entry) => entry.name === "__init__.py")) return [];
      return [
        [prefix + name, true],
        ...(levels > 0 ? modulesIn(vm, `${folder}/${name}`, `${prefix}${name}.`, levels - 1) : []),
      ];
    });
}

export function pkgutilModule(vm: Interpreter): Value {
  const info = namedTupleType(vm, "ModuleInfo", ["module_finder", "name", "ispkg"]);
  const listing =
    (levels: number) =>
    (_: Interpreter, args: Arguments): Value => {
      const [listed = null, prefix = ""] = [args.get(0, "path"), args.get(1, "prefix")];
      const folders = listed === null ? undefined : exactValues(vm, itemsOf(vm, listed, args.site))?.map(pathText);
      if (typeof prefix !== "string" || !folders?.every((folder) => folder !== undefined))
        return callUnmodelled(vm, "pkgutil.iter_modules", args);
      const finder = unknownFinder(vm, args.site);
      const found = folders.flatMap((folder) => modulesIn(vm, locate(vm, folder), prefix, levels));
      return makeSequence(
        vm,
        "iterator",
        found.map(([name, isPackage]) => callWith(vm, info, [finder, name, isPackage], args.site)),
      );
    };
  return new NativeModule("pkgutil", { iter_modules: listing(0), walk_packages: listing(LIMITS.valueDepth) });
}

/** Stands for the finder that `pkgutil` gives with each name. */
function unknownFinder(vm: Interpreter, site: Span): Value {
  const find = (_: Interpreter, { positional: [name = null] }: Arguments): Value =>
    new Spec(name, () => unknownModule(vm, null, site));
  return new NativeModule("finder", { find_spec: find, find_module: find });
}
