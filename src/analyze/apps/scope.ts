import { isWithin, relativePath } from "../../text/paths.ts";
import type { SourceFile, SourceHost } from "../../text/source.ts";

const TEST_FILE = /(^|\/)(tests?\/|conftest\.py$|test_[^/]*\.py$|[^/]*_tests?\.py$|tests\.py$)/;
/** A folder such as `{{ cookiecutter.name }}` holds templates of code. */
const TEMPLATE_FILE = /\{\{.*\}\}/;

/** The files in which to look for apps and wiring. Tests count only when a target names them or their folder. */
export function searchedFiles(host: SourceHost, targets: readonly string[] | undefined): SourceFile[] {
  const isTest = (path: string): boolean => TEST_FILE.test(relativePath(host.root, path));
  const namedTests = (targets ?? []).filter(
    (target) => isTest(target) || isTest(`${target}/x`) || /\/tests?(\/[^/]+)?$/.test(target),
  );
  const paths = host.pythonFiles.filter((path) => !TEMPLATE_FILE.test(relativePath(host.root, path)));
  return paths.flatMap((path) =>
    !isTest(path) || namedTests.some((target) => isWithin(target, path)) ? (host.read(path) ?? []) : [],
  );
}
