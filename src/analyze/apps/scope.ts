import { posix } from "node:path";
import type { SourceFile, SourceHost } from "../../base/source.ts";

const TEST_FILE = /(^|\/)(tests?\/|conftest\.py$|test_[^/]*\.py$|[^/]*_tests?\.py$|tests\.py$)/;

function isInside(path: string, target: string): boolean {
  return path === target || path.startsWith(target.endsWith("/") ? target : `${target}/`);
}

export function isTargeted(path: string, targets: readonly string[] | undefined): boolean {
  return targets === undefined || targets.length === 0 || targets.some((target) => isInside(path, target));
}

/** The files in which to look for apps and wiring. Tests count only when a target names them or their folder. */
export function searchedFiles(host: SourceHost, targets: readonly string[] | undefined): SourceFile[] {
  const isTest = (path: string): boolean => TEST_FILE.test(posix.relative(host.root, path));
  const namedTests = (targets ?? []).filter(
    (target) => isTest(target) || isTest(`${target}/x`) || /\/tests?(\/[^/]+)?$/.test(target),
  );
  return host.pythonFiles.flatMap((path) =>
    !isTest(path) || namedTests.some((target) => isInside(path, target)) ? (host.read(path) ?? []) : [],
  );
}
