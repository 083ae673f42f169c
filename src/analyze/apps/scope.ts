import { isWithin, relativePath } from "../../text/paths.ts";
import type { SourceFile, SourceHost } from "../../text/source.ts";
import type { ImportGraph } from "./import-graph.ts";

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

/** An import of what may be a Dash library, wiring on an app that is handed in, or an import under a computed name. */
const MAY_WIRE =
  /(?:from|import)[ \t](?<=^[ \t]*(?:from|import)[ \t])[^\r\n]*(?:(?<![.\w])dash|_dash|_components|weaverlet|webviz_config|feffery)|callback\s*\(|\.layout\b|\bid\s*=\s*[f"'{]|import_module|__import__|\bexec\(|spec_from_file/m;

/** The files whose code can build no component and register no callback, by itself or through what it imports. */
export function dataFiles(graph: ImportGraph, files: readonly SourceFile[]): Set<SourceFile> {
  const wiring = graph.above(files.filter((file) => MAY_WIRE.test(file.text)));
  return new Set(files.filter((file) => !wiring.has(file)));
}
