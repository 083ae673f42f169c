import type { Failure } from "../../model/diagnostic.ts";
import type { SourceFile } from "../../text/source.ts";
import { importFile } from "../python/imports/import.ts";
import { Interpreter } from "../python/interpreter.ts";
import { PyModule } from "../python/values/value.ts";
import type { Codebase } from "../python/codebase.ts";

/** Starts a new process, in which the file is run as a script or only imported. */
export function launch(codebase: Codebase, file: SourceFile, isMain: boolean): Interpreter {
  const vm = new Interpreter(codebase, file, isMain);
  importFile(vm, file.path, codebase.finder.nameOf(file.path), undefined);
  return vm;
}

/** The project's files that a process has run, in order. */
export function filesRun(vm: Interpreter): SourceFile[] {
  return [...vm.modules.values()].flatMap((module) =>
    module instanceof PyModule && module.file && !vm.codebase.isModel(module.file) ? [module.file] : [],
  );
}

/** A fault in the analysis of one file is noted, and hides nothing else. */
export function guarded(failures: Failure[], file: SourceFile, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (process.env.RELAY_LINT_DEBUG) throw error;
    const isTooDeep = error instanceof RangeError && error.message.includes("call stack");
    failures.push({
      file: file.name,
      message: isTooDeep ? "its code is nested too deeply to evaluate" : `the analysis failed: ${String(error)}`,
    });
  }
}
