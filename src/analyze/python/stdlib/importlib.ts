import type { Span } from "../../../text/source.ts";
import { importComputed, unknownModule } from "../builtins/computed-import.ts";
import { firstArgument, overOptions } from "../builtins/native.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { findTopLevel, importFile } from "../imports/import.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { Native, NativeFunction, type Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";
import { locate, pathText } from "./files.ts";

/** A module's spec, which also serves as its loader. The module runs when it is made. */
export class Spec extends Native {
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
    const file = path === undefined ? undefined : vm.codebase.host.read(locate(vm, path));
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
