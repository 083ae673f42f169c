import { posix } from "node:path";
import type { Arguments } from "../python/evaluate/arguments.ts";
import type { Interpreter } from "../python/interpreter.ts";
import { type Library, NativeModule } from "../python/library.ts";
import { Unknown } from "../python/values/unknown.ts";
import { PyFunction, PyModule, type Value } from "../python/values/value.ts";
import { ClientsideFunction } from "../dash/api/clientside.ts";

/** Compiles a module's functions to JavaScript, and puts what `replace` gives in their place. */
function compiling(
  replace: (namespace: string, name: string, args: Arguments) => Value,
): (vm: Interpreter, args: Arguments) => Value {
  return (_vm, args) => {
    const module = args.get(0, "module");
    if (module instanceof PyModule && module.file) {
      const { names } = module.scope;
      const namespace = posix.basename(module.file.path, ".py");
      for (const [name, value] of names)
        if (value instanceof PyFunction) names.set(name, replace(namespace, name, args));
    }
    return new Unknown("is a script that dash-transcrypt writes", args.site, { type: "str" });
  };
}

export const transcrypt: Library = {
  modules: {
    dash_transcrypt: () =>
      new NativeModule("dash_transcrypt", {
        module_to_clientside_functions: compiling(
          (namespace, name, { site }) =>
            new ClientsideFunction({ kind: "function", namespace, name, span: site, generated: true }),
        ),
        module_to_props: compiling(
          (_namespace, _name, { site }) => new Unknown("names a compiled function", site, { type: "str" }),
        ),
        inject_js: () => null,
      }),
  },
};
