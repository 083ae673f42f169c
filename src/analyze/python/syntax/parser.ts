import { cachedByObject } from "../../../base/cached.ts";
import type { SourceFile } from "../../../text/source.ts";
import type { Fault } from "./fault.ts";
import { lowerBlock } from "./lower/statements.ts";
import type { Module, SyntaxProblem } from "./nodes.ts";
import { scanLines } from "./scan/lines.ts";
import { type ShapeParser, shapeParser } from "./shapes.ts";
import { loadGrammar } from "./tree-sitter.ts";

export interface Parser {
  /** Never throws: what cannot be read becomes a `broken` node, and a problem of the module. */
  parse(file: SourceFile): Module;
  /** Makes it the result for its file, whose text was changed in place. */
  adopt(module: Module): void;
}

let loading: Promise<Parser> | undefined;

export function loadParser(): Promise<Parser> {
  return (loading ??= loadGrammar().then((grammar) => {
    const parse = shapeParser(grammar);
    // A project is often analysed again with a few files changed.
    const slotOf = cachedByObject<SourceFile, { module?: Module }>(() => ({}));
    return {
      parse: (file) => (slotOf(file).module ??= parseModule(parse, file)),
      adopt: (module) => void (slotOf(module.file).module = module),
    };
  }));
}

function parseModule(parse: ShapeParser, file: SourceFile): Module {
  const problems = new Map<number, SyntaxProblem>();
  const report = ({ place: { start, end }, message, cause }: Fault): void => {
    if (!problems.has(start)) problems.set(start, { span: { file, start, end }, message, cause });
  };
  const context = { file, parse, report, depth: 0, inLoop: false, function: undefined };
  const body = lowerBlock(context, scanLines(file.text, report));
  return { file, body, problems: [...problems.values()].sort((a, b) => a.span.start - b.span.start) };
}
