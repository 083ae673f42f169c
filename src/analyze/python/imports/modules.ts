import { posix } from "node:path";
import { ALWAYS, and, type Condition, NEVER, or } from "../../../conditions/condition.ts";
import type { SourceFile, Span } from "../../../text/source.ts";
import { Scope } from "../evaluate/scope.ts";
import { runBody } from "../evaluate/statements.ts";
import type { Location } from "../index/finder.ts";
import type { Interpreter } from "../interpreter.ts";
import type { Statement } from "../syntax/nodes.ts";
import { certain } from "../values/sequence.ts";
import { LIMITS } from "../../../base/limits.ts";
import { Native, type Value, Instance, PyClass, PyModule, AT_START, Sequence } from "../values/value.ts";

/** What a preview of an import gives for a module that start-up has not run, and for all that is in it. */
export const UNLOADED: Native = new (class extends Native {
  readonly typeName = "module";
  override attribute(): Value {
    return this;
  }
})();

function isExit(exception: Value | undefined): boolean {
  const cls = exception instanceof Instance ? exception.cls : exception;
  return cls instanceof PyClass && cls.name === "SystemExit";
}

/** A statement that always raises more likely shows a gap in what was followed, so the module goes on. */
function runTopLevel(vm: Interpreter, body: readonly Statement[]): void {
  for (const [index, statement] of body.entries()) {
    runBody(vm, body.slice(index, index + 1), body[index + 1]);
    if (vm.path === NEVER && !isExit(vm.raised.at(-1)?.exception) && !vm.catches("ImportError"))
      vm.giveUp("raises on every path that was followed", vm.raised.at(-1)?.span ?? statement);
    vm.path = ALWAYS;
    vm.raised.length = 0;
  }
}

export function runModule(
  vm: Interpreter,
  key: string,
  name: string,
  file: SourceFile | undefined,
  folder: string | undefined,
): PyModule {
  const scope = new Scope("module", undefined, AT_START);
  const module = (scope.module = new PyModule(name, scope, file, folder));
  module.isLate = vm.isStarted;
  vm.modules.set(key, module);
  scope.names.set("__name__", vm.isMain && file === vm.entry ? "__main__" : name);
  scope.names.set("__package__", folder === undefined ? name.split(".").slice(0, -1).join(".") : name);
  if (folder !== undefined) scope.names.set("__path__", new Sequence("list", [certain(folder)], scope.creation));
  if (!file) return module;
  scope.names.set("__file__", file.path);
  const { body } = vm.codebase.parse(file);
  module.running = true;
  vm.outsideAnyRun(() => vm.importing(module, () => runTopLevel(vm, body)));
  module.running = false;
  return module;
}

/** Runs a module of the project once, under whatever name it is imported. */
export function loadModule(
  vm: Interpreter,
  { file: path, folder }: Location,
  name: string,
  site: Span | undefined,
): Value {
  const key = path ?? folder ?? name;
  const importer = { module: vm.module, when: vm.path };
  let module = vm.modules.get(key);
  if (vm.previewsImports) {
    if (module !== undefined && !(module instanceof PyModule && module.isLate)) return module;
    return UNLOADED;
  }
  if (module === undefined) {
    const file = path === undefined ? undefined : vm.codebase.host.read(path);
    if (path !== undefined && !file)
      vm.modules.set(key, (module = vm.giveUp(`imports ${posix.basename(path)}, which could not be read`, site)));
    else if (vm.frame.depth > LIMITS.callDepth) return vm.giveUp("is nested in too many imports", site);
    else module = runModule(vm, key, name, file, folder);
  }
  if (module instanceof PyModule && vm.epoch === 0) module.importers.push(importer);
  if (module instanceof PyModule && module.isLate) vm.codeUse.lateImports.add(module);
  return module;
}

/** For each module, when start-up imports it. A module runs as if it always were. */
export function loadConditions(vm: Interpreter): (module: PyModule | undefined) => Condition {
  const modules = [...vm.modules.values()].filter((module) => module instanceof PyModule);
  const conditions = new Map<PyModule | undefined, Condition>([[undefined, ALWAYS]]);
  for (let round = 0, changed = true; changed && round < LIMITS.callDepth; round++) {
    changed = false;
    for (const module of modules) {
      const before = conditions.get(module) ?? NEVER;
      if (before === ALWAYS) continue;
      const ways = module.importers.map((importer) => and(importer.when, conditions.get(importer.module) ?? NEVER));
      const when = ways.length === 0 || ways.includes(ALWAYS) ? ALWAYS : ways.reduce(or, before);
      conditions.set(module, when);
      changed ||= when !== before;
    }
  }
  return (module) => {
    const when = conditions.get(module);
    return when === undefined || when === NEVER ? ALWAYS : when;
  };
}
