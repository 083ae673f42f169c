import type { AnyNode } from "acorn";
import { full } from "acorn-walk";
import { textsOf } from "../../analyze/python/index/module-index.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { writtenString } from "../../analyze/python/syntax/written-string.ts";
import { cachedByObject } from "../../base/cached.ts";
import { stringId } from "../../model/id.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import type { Namespace } from "./namespaces.ts";
import type { Reference } from "./reference.ts";
import { parseScript } from "./script-mentions.ts";

const TABLE = /\bdashAgGrid(?:Component)?Functions\b/;

interface GridFunction {
  readonly table: string;
  readonly name: string;
  readonly span: Span;
}

/** What a script puts in the global tables in which AG Grid looks functions up, directly or through a variable. */
const gridFunctionsIn = cachedByObject((file: SourceFile): GridFunction[] => {
  const program = file.path.endsWith("js") && TABLE.test(file.text) ? parseScript(file.text) : undefined;
  const source = ({ start, end }: AnyNode): string => file.text.slice(start, end);
  const aliases = new Map<string, string | undefined>();
  const tableOf = (node: AnyNode): string | undefined => aliases.get(source(node)) ?? TABLE.exec(source(node))?.[0];
  const found: GridFunction[] = [];
  const add = (table: string | undefined, key: AnyNode): void => {
    if (table)
      found.push({ table, name: source(key).replace(/["']/g, ""), span: { file, start: key.start, end: key.end } });
  };
  const addMembers = (table: string | undefined, node: AnyNode): void => {
    if (node.type === "CallExpression") for (const argument of node.arguments) addMembers(table, argument);
    if (node.type === "ObjectExpression")
      for (const each of node.properties) if (each.type === "Property") add(table, each.key);
  };
  if (!program) return found;
  full(program, (node) => {
    if (node.type === "VariableDeclarator" && node.init && !node.init.type.includes("Function"))
      aliases.set(source(node.id), tableOf(node.init));
    if (node.type !== "AssignmentExpression" || node.left.type !== "MemberExpression") return;
    const { object, property } = node.left;
    if (TABLE.test(source(property))) addMembers(tableOf(property), node.right);
    else add(tableOf(object), property);
  });
  return found;
});

/** The functions for AG Grid in the assets, and the Python strings that call one or are its name. */
export function* gridReferences(index: ProjectIndex, { assets, files }: Namespace): Iterable<Reference> {
  const functions = assets.flatMap(gridFunctionsIn);
  const named = ({ table, name }: GridFunction): Pick<Reference, "kind" | "id"> => ({
    kind: "function",
    id: stringId(`${table}.${name}`),
  });
  for (const each of functions) yield { ...named(each), span: each.span, role: "definition" };
  const byName = new Map(functions.map((each) => [each.name, each]));
  const usesIn = (text: string): RegExpExecArray[] =>
    [...text.matchAll(/(?<![.\w$])[\w$]+(?=\()|^[\w$]+$/g)].filter(([name]) => byName.has(name));
  for (const literal of functions.length > 0 ? files.flatMap((file) => index.of(file).strings) : []) {
    if (textsOf(literal).every((text) => usesIn(text).length === 0)) continue;
    const { text, locate } = writtenString(literal);
    for (const { 0: name, index: start } of usesIn(text)) {
      const used = byName.get(name);
      if (used) yield { ...named(used), span: locate(start, start + name.length), role: "use" };
    }
  }
}
