import { compareReleases } from "../../model/release.ts";
import { findEnvironment } from "../environment/index.ts";
import type { Interpreter } from "../python/interpreter.ts";

/** Whether the project declares a version of the package below `release`; `undefined` when it declares none. */
export function isOlderThan(vm: Interpreter, name: string, release: string): boolean | undefined {
  const { index, options } = vm.codebase;
  const { version, source } = findEnvironment(index, vm.entry.path, options, []).versionOf(name);
  return source === "latest" || source === "idioms" || version === "0"
    ? undefined
    : compareReleases(version, release) < 0;
}
