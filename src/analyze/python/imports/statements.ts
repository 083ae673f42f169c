import type { Span } from "../../../text/source.ts";
import { getAttribute } from "../evaluate/attributes.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import { writeName, Scope, Frame } from "../evaluate/scope.ts";
import { STANDARD_PACKAGES } from "../index/standard-packages.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import type { Import, ImportFrom, Statement } from "../syntax/nodes.ts";
import { exactValues } from "../values/sequence.ts";
import { PyModule, type Value } from "../values/value.ts";
import { packageOf } from "./external.ts";
import { findTopLevel, importByName, importChild, importRelative } from "./import.ts";

function importNoted(vm: Interpreter, dotted: string, site: Span): Value {
  const module = importByName(vm, dotted, site);
  if (module instanceof NativeModule) module.hooks.onUse?.(vm, dotted, site);
  return module;
}

export function runImport(vm: Interpreter, node: Import): void {
  for (const imported of node.names) {
    const { name, alias } = imported;
    const module = importNoted(vm, name, imported);
    writeName(
      vm,
      alias ?? packageOf(name),
      alias === undefined && name.includes(".") ? importByName(vm, packageOf(name), imported) : module,
    );
  }
}

function publicNames(vm: Interpreter, module: PyModule, site: Span): string[] {
  const declared = module.scope.names.get("__all__");
  const listed = declared === undefined ? undefined : exactValues(vm, itemsOf(vm, declared, site));
  if (listed?.every((name) => typeof name === "string")) return listed;
  return [...module.scope.names.keys()].filter((name) => !name.startsWith("_"));
}

function importAll(vm: Interpreter, module: Value, site: Span): void {
  const { globals } = vm.frame.scope;
  if (module instanceof PyModule)
    for (const name of publicNames(vm, module, site)) writeName(vm, name, getAttribute(vm, module, name, site));
  else if (module instanceof NativeModule)
    for (const [name, value] of module.members) if (!name.startsWith("_")) writeName(vm, name, value);
  // A module that is still running has more names to come.
  const sources =
    module instanceof PyModule ? [...(module.scope.starSources ?? []), ...(module.running ? [module] : [])] : [module];
  if (sources.length > 0) globals.starSources = [...new Set([...(globals.starSources ?? []), ...sources])];
}

export function runImportFrom(vm: Interpreter, node: ImportFrom): void {
  const module =
    node.level > 0 ? importRelative(vm, node.level, node.module, node) : importNoted(vm, node.module, node);
  for (const imported of node.names) {
    const { name, alias } = imported;
    if (name === "*") {
      importAll(vm, module, imported);
      continue;
    }
    // A submodule that was bound before is imported on this path too.
    if (module instanceof PyModule && module.scope.names.get(name) instanceof PyModule)
      importChild(vm, module, name, imported);
    const modelled =
      node.level === 0 && !(module instanceof NativeModule) && vm.codebase.models.has(`${node.module}.${name}`);
    writeName(
      vm,
      alias ?? name,
      modelled ? importByName(vm, `${node.module}.${name}`, imported) : getAttribute(vm, module, name, imported),
    );
  }
}

/** Whether the statement only imports what is sure to be there, so that a `try` around it is no open question. */
export function importsSurely(vm: Interpreter, statement: Statement): boolean {
  const isThere = (dotted: string): boolean => {
    const name = packageOf(dotted);
    return vm.codebase.models.has(name) || STANDARD_PACKAGES.has(name) || findTopLevel(vm, name)?.file !== undefined;
  };
  if (statement.kind === "import") return statement.names.every(({ name }) => isThere(name));
  return statement.kind === "import-from" && (statement.level > 0 || isThere(statement.module));
}

/** Binds in the scope what the imports would, without running a module. */
export function previewImports(vm: Interpreter, scope: Scope, nodes: readonly (Import | ImportFrom)[]): void {
  const { frame } = vm;
  vm.frame = new Frame(scope, frame);
  vm.previewsImports = true;
  vm.journal.tentatively(() => {
    scope.creation = vm.creation();
    for (const node of nodes) {
      if (node.kind === "import") runImport(vm, node);
      else runImportFrom(vm, node);
    }
    return false;
  });
  vm.previewsImports = false;
  vm.frame = frame;
}
