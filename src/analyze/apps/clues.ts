import { cachedByObject } from "../../base/cached.ts";
import { type SourceFile, type Span, textOf } from "../../text/source.ts";
import { packageOf } from "../python/imports/external.ts";
import { isSelf } from "../python/index/meaning.ts";
import { lyingIn, type ModuleIndex } from "../python/index/module-index.ts";
import type { ProjectIndex } from "../python/index/project-index.ts";
import { findStatements, lastNameOf, stringOf } from "../python/syntax/accessors.ts";
import type { Call, Expression, If } from "../python/syntax/nodes.ts";
import { childrenOf } from "../python/syntax/walk.ts";

/** Whether the syntax within a span shows something. A clue only says what to run; the evaluator decides the rest. */
export type Clue = (index: ModuleIndex, span: Span) => boolean;

export function anyClue(...clues: readonly Clue[]): Clue {
  return (index, span) => clues.some((clue) => clue(index, span));
}

/** Whether the clue shows anywhere in the file. */
export function shows(index: ModuleIndex, clue: Clue): boolean {
  const { file } = index.module;
  return clue(index, { file, start: 0, end: file.text.length });
}

function calls(isMeant: (name: string) => boolean): Clue {
  return (index, span) => lyingIn(index.calls, span).some(({ callee }) => isMeant(lastNameOf(callee) ?? ""));
}

const RUN_METHODS = ["run", "run_server"];

export const registersCallback = calls((name) => name.endsWith("callback"));
export const registersPage = calls((name) => name === "register_page");
export const namesDependency = calls((name) => name === "Input" || name === "Output");
export const runsApp = calls((name) => RUN_METHODS.includes(name));
export const doesMoreThanRun = calls((name) => !RUN_METHODS.includes(name));

export const setsAnyLayout: Clue = (index, span) => index.ownersOfAssigned("layout", span).length > 0;

/** `self.layout` is mostly a view's own. */
export const setsAppLayout: Clue = (index, span) => !index.ownersOfAssigned("layout", span).every(isSelf);

/** Every clue that is looked for inside functions. An edit that changes the answer of one starts the search anew. */
export const FIXED_CLUES = [registersCallback, registersPage, namesDependency, runsApp, setsAnyLayout, setsAppLayout];

/** The names, and those that the module gives them by `as` or `=`. */
function withAliases({ imports, assignments }: ModuleIndex, names: readonly string[]): Set<string | undefined> {
  const all = new Set<string | undefined>(names);
  for (const { name, alias } of imports.flatMap((node) => node.names)) if (alias && all.has(name)) all.add(alias);
  for (const { targets, value } of assignments)
    if (value && all.has(lastNameOf(value)))
      for (const target of targets) if (target.kind === "name") all.add(target.name);
  return all;
}

/** A call of one of the names or of its method, a `partial` of it, or a subclass. */
export function usesAnyOf(names: readonly string[]): Clue {
  const usesIn = cachedByObject((index: ModuleIndex): readonly Span[] => {
    const all = withAliases(index, names);
    const isNamed = (node: Expression | undefined): boolean =>
      node?.kind === "subscript" ? isNamed(node.object) : node !== undefined && all.has(lastNameOf(node));
    const isUse = ({ callee, args }: Call): boolean =>
      isNamed(callee) ||
      (callee.kind === "attribute" && isNamed(callee.object)) ||
      (lastNameOf(callee) === "partial" && isNamed(args[0]));
    const bases = findStatements(index.module.body, "class").flatMap((node) => node.bases);
    return [...index.calls.filter(isUse), ...bases.filter(isNamed)].sort((a, b) => a.start - b.start);
  });
  return (index, span) => lyingIn(usesIn(index), span).length > 0;
}

/** `if __name__ == "__main__":` */
export function mainGuardOf({ module }: ModuleIndex): If | undefined {
  const testsName = (test: Expression): boolean =>
    test.kind === "logical"
      ? testsName(test.left) || testsName(test.right)
      : test.kind === "compare" && childrenOf(test).some((side) => stringOf(side) === "__main__");
  return module.body.find((node): node is If => node.kind === "if" && testsName(node.test));
}

export function importsPackage({ imports }: ModuleIndex, isMeant: (name: string) => boolean): boolean {
  return imports.some((node) =>
    node.kind === "import"
      ? node.names.some(({ name }) => isMeant(packageOf(name)))
      : node.level === 0 && isMeant(packageOf(node.module)),
  );
}

function importsDash(index: ModuleIndex): boolean {
  return importsPackage(index, (name) => /^dash(_\w+)?$/.test(name));
}

/** Whether the file registers what looks like a Dash callback. */
export function hasCallbacks(project: ProjectIndex, file: SourceFile): boolean {
  if (!file.text.includes("callback") || !/dash|Input|Output/.test(file.text)) return false;
  const index = project.of(file);
  return shows(index, registersCallback) && (importsDash(index) || shows(index, namesDependency));
}

export function hasPages(project: ProjectIndex, file: SourceFile): boolean {
  return file.text.includes("register_page") && shows(project.of(file), registersPage);
}

/** Whether the file imports Dash or one of its libraries, or a statement that did not parse was meant to. */
export function usesDash(project: ProjectIndex, file: SourceFile): boolean {
  if (!/[\s,]dash(?:_\w+)?(?![\w=])/.test(file.text)) return false;
  const index = project.of(file);
  const broken = index.module.problems.length > 0 ? findStatements(index.module.body, "broken") : [];
  return importsDash(index) || broken.some((node) => /^[ \t]*\S+[ \t]+dash(?:_\w+)?\b/m.test(textOf(node)));
}
