import type { Span } from "../../../text/source.ts";
import { importByName } from "../imports/import.ts";
import type { Interpreter } from "../interpreter.ts";
import { forEachOption } from "../values/choice.ts";
import { Unknown } from "../values/unknown.ts";
import { unwrapped, type Value } from "../values/value.ts";

/** Notes an import whose name or path is not fully known, and gives what stands for the module. */
export function unknownModule(vm: Interpreter, name: Value, site: Span): Unknown {
  const derivation = { operation: "operator", name: "import", operands: [name] } as const;
  const module = new Unknown("is imported under a name that is not known", site, {
    mayHoldComponents: true,
    derivation,
    varies: vm.epoch > 0,
  });
  vm.journal.append(vm.computedImports, module);
  return module;
}

export function importComputed(vm: Interpreter, name: Value, site: Span, fromPackage: Value = null): Value {
  return forEachOption(vm, name, (option) => {
    const dotted = unwrapped(option);
    if (typeof dotted !== "string" || (dotted.startsWith(".") && typeof fromPackage !== "string"))
      return unknownModule(vm, dotted, site);
    return importByName(vm, dotted, site, typeof fromPackage === "string" ? fromPackage : undefined);
  });
}
