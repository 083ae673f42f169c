import type { SourceFile } from "../../../base/source.ts";
import { lowerBlock } from "./lower/statements.ts";
import type { Module, SyntaxProblem } from "./nodes.ts";
import { loadTreeParser, type TreeParser } from "./tree.ts";

export interface Parser {
  /** Never throws: a statement that cannot be read becomes a `broken` one, and a problem of the module. */
  parse(file: SourceFile): Module;
}

let loading: Promise<Parser> | undefined;

export function loadParser(): Promise<Parser> {
  return (loading ??= loadTreeParser().then((parseTree) => ({ parse: (file) => parseModule(parseTree, file) })));
}

function parseModule(parseTree: TreeParser, file: SourceFile): Module {
  const problems: SyntaxProblem[] = [];
  const body = lowerBlock(
    {
      file,
      depth: 0,
      report: ({ place: { start, end }, message, cause }) =>
        problems.push({ span: { file, start, end }, message, cause }),
    },
    parseTree(file.text.replace(/\r(?!\n)/g, "\n")),
  );
  return { file, body, problems: problems.sort((a, b) => a.span.start - b.span.start) };
}
