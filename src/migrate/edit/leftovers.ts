import { boundName } from "../../analyze/python/index/bindings.ts";
import { blocksOf, findAll, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Module, Statement } from "../../analyze/python/syntax/nodes.ts";
import { walk } from "../../analyze/python/syntax/walk.ts";
import { type SourceFile, textOf } from "../../text/source.ts";
import { removeItems } from "./brackets.ts";
import type { Draft } from "./draft.ts";
import { isImport, namesOf } from "./imports.ts";
import { hasOwnLines, removeStatements } from "./statements.ts";

/** The names that the statements read; a string counts too, since `__all__` and annotations may hold one. */
function namesRead(statements: readonly Statement[]): Set<string> {
  const names = new Set<string>();
  walk(statements, (node) => {
    if (node.kind === "name") names.add(node.name);
    else if (node.kind === "list" || node.kind === "tuple")
      for (const item of node.items) names.add(stringOf(item) ?? "");
  });
  return names;
}

/** Whether another file may take `name` from `file`. */
function isTakenElsewhere(others: readonly SourceFile[], file: SourceFile, name: string): boolean {
  const module = /([^/]*?)(\/__init__)?\.\w+$/.exec(file.path)?.[1]?.replace(/\W/g, "\\$&") ?? "";
  const list = `(\\([^)]*|(\\\\\\r?\\n|[^\\r\\n])*)`;
  const source = file.path.endsWith("/__init__.py") ? `(\\b${module}|\\.)` : `\\b${module}`;
  const use = new RegExp(`${source}\\s+import\\s*(\\*|${list}\\b${name}\\b)|\\b${module}\\.${name}\\b`);
  const isLibrary = (text: string): string => text.replace(/\bfrom (dash|dash_relay)\b[\w.]* import/g, "");
  return others.some((other) => other.path !== file.path && use.test(isLibrary(other.text)));
}

/** A function's body and the blocks within it, without those of inner functions and classes. */
function ownBlocks(body: readonly Statement[]): (readonly Statement[])[] {
  const inner = body.filter(({ kind }) => kind !== "function" && kind !== "class").flatMap(blocksOf);
  return [body, ...inner.flatMap(ownBlocks)];
}

/** Removes the imports that `before` used and `after` does not. */
export function removeUnusedImports(draft: Draft, before: Module, after: Module, others: readonly SourceFile[]): void {
  const usedBefore = namesRead(before.body);
  const oldFunctions = findAll(before.body, "function");
  const scopes = [
    { block: after.body, body: after.body, used: usedBefore },
    ...findAll(after.body, "function").flatMap(({ name, body }) => {
      const blocks = ownBlocks(body).filter((block) => block.some(isImport));
      const old = blocks.length > 0 ? oldFunctions.filter((each) => each.name.name === name.name) : [];
      return blocks.map((block) => ({ block, body, used: namesRead(old) }));
    }),
  ];
  for (const { block, body, used } of scopes) {
    const imports = block.filter(isImport);
    const stillUsed = namesRead(body);
    const unwanted = new Set<Statement>();
    for (const statement of imports) {
      if (!hasOwnLines(statement) || /#\s*noqa/.test(textOf({ ...statement, end: statement.end + 10 }))) continue;
      const unused = statement.names.filter((imported) => {
        const name = boundName(statement, imported);
        if (!used.has(name) || stillUsed.has(name)) return false;
        return body !== after.body || !isTakenElsewhere(others, after.file, name);
      });
      // Importing one of the project's modules may register callbacks, so that statement has to stay.
      const isLibrary = /^(from|import) (dash\w*|json|ast|re|typing)\b/.test(textOf(statement));
      if (unused.length < statement.names.length) removeItems(draft, namesOf(statement), unused);
      else if (isLibrary || !runsWiring(statement, others)) unwanted.add(statement);
    }
    removeStatements(draft, block, unwanted);
  }
}

function runsWiring(statement: Statement, others: readonly SourceFile[]): boolean {
  if (statement.kind !== "import-from") return true;
  const path = `/${statement.module.replaceAll(".", "/")}.py`;
  const sources = others.filter((file) => file.path.endsWith(path));
  return sources.length === 0 || sources.some(({ text }) => /callback\(|register_page|\.layout\b/.test(text));
}

/** Removes a function that nothing in `texts`, the whole project, names any more. */
export function removeUnusedFunction(draft: Draft, module: Module, name: string, texts: readonly string[]): void {
  const mention = new RegExp(`\\b${name}\\b`, "g");
  if (texts.reduce((count, text) => count + (text.match(mention)?.length ?? 0), 0) !== 1) return;
  const blocks = [module.body];
  walk(module.body, (node) => void blocks.push(...blocksOf(node)));
  for (const block of blocks) {
    const unused = block.filter((each) => each.kind === "function" && each.name.name === name);
    removeStatements(draft, block, new Set(unused));
  }
}
