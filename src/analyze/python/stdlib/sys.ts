import type { Span } from "../../../text/source.ts";
import { importComputed } from "../builtins/computed-import.ts";
import { exit } from "../builtins/index.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import { searchPath } from "../imports/import.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { Native, type Value } from "../values/value.ts";

/** `sys.modules`. Whether a name is in it stays open. */
class LoadedModules extends Native {
  readonly typeName = "dict";

  override item(vm: Interpreter, name: Value, site: Span): Value {
    const { module } = vm.frame.scope.globals;
    return module && module.name === name ? module : importComputed(vm, name, site);
  }

  override setItem(): void {
    // A module that is put here was loaded from its file, which a later import finds too.
  }
}

export function sysModule(vm: Interpreter): Value {
  const path = searchPath(vm);
  const module = new NativeModule("sys", { path, exit, modules: new LoadedModules() });
  const setMember = module.setAttribute.bind(module);
  const setAttribute = (_: Interpreter, name: string, value: Value, site: Span): void => {
    if (name !== "path") return setMember(vm, name, value);
    vm.write(path);
    path.items = [...itemsOf(vm, value, site)];
  };
  return Object.assign(module, { setAttribute });
}
