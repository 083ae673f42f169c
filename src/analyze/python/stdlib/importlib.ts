import type { Span } from "../../../base/source.ts";
import { importComputed, unknownModule } from "../builtins/computed-import.ts";
import { firstArgument, overOptions } from "../builtins/native.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { callWith } from "../evaluate/calls.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import { findTopLevel, importFile } from "../imports/import.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { MAX_VALUE_DEPTH } from "../limits.ts";
import { exactValues, makeSequence } from "../values/sequence.ts";
import { Native, NativeFunction, type Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";
import { locate, pathText } from "./files.ts";
import { namedTupleType } from "./named-tuple.ts";

/** A module's spec, which also serves as its loader. The module runs when it is made. */
class Spec extends Native {
  readonly typeName = "ModuleSpec";
  constructor(
    private readonly name: Value,
    readonly load: (site: Span) => Value,
  ) {
    super();
  }

  override attribute(_vm: Interpreter, name: string): Value | undefined {
    if (name === "name") return this.name;
    if (name === "loader") return this;
    if (name === "load_module") return new NativeFunction(name, (_, { site }) => this.load(site));
    return name === "exec_module" ? new NativeFunction(name, () => null) : undefined;
  }
}

function specForFile(vm: Interpreter, args: Arguments): Value {
  const [name = null, location = null] = [args.get(0, "name"), args.get(1, "location")];
  const path = pathText(location);
  return new Spec(name, (site) => {
    const file = path === undefined ? undefined : vm.workspace.host.read(locate(vm, path));
    return file
      ? importFile(vm, file.path, typeof name === "string" ? name : file.name, site)
      : unknownModule(vm, null, site);
  });
}

export function importlibModule(): Value {
  return new NativeModule("importlib", {
    import_module: (vm, args) => importComputed(vm, args.get(0, "name") ?? null, args.site, args.get(1, "package")),
    reload: firstArgument,
  });
}

export function importlibUtilModule(): Value {
  return new NativeModule("importlib.util", {
    spec_from_file_location: specForFile,
    find_spec: overOptions((vm, [name], args) => {
      const isInProject = typeof name === "string" && !name.includes(".") && findTopLevel(vm, name) !== undefined;
      return isInProject
        ? new Spec(name, (site) => importComputed(vm, name, site))
        : callUnmodelled(vm, "importlib.util.find_spec", args);
    }),
    module_from_spec: overOptions((vm, [spec], { site }) =>
      spec instanceof Spec ? spec.load(site) : unknownModule(vm, null, site),
    ),
  });
}

export function importlibMachineryModule(): Value {
  return new NativeModule("importlib.machinery", { SourceFileLoader: specForFile });
}

function modulesIn(
  vm: Interpreter,
  folder: string,
  prefix: string,
  levels: number,
): [name: string, isPackage: boolean][] {
  const { host } = vm.workspace;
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
  return new NativeModule("pkgutil", { iter_modules: listing(0), walk_packages: listing(MAX_VALUE_DEPTH) });
}

/** Stands for the finder that `pkgutil` gives with each name. */
function unknownFinder(vm: Interpreter, site: Span): Value {
  const find = (_: Interpreter, { positional: [name = null] }: Arguments): Value =>
    new Spec(name, () => unknownModule(vm, null, site));
  return new NativeModule("finder", { find_spec: find, find_module: find });
}
