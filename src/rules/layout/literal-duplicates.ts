import type { Call, Expression, Module } from "../../analyze/python/syntax/nodes.ts";
import { walk } from "../../analyze/python/syntax/walk.ts";
import { groupBy } from "../../base/grouping.ts";
import { textOf } from "../../text/source.ts";

const COMPONENT_MODULE = /^(dash\.(html|dcc|dash_table)|dash_\w+(\.enrich\.(html|dcc))?|\w+_components)(\.[A-Z]\w*)$/;
const ID_ARGUMENT = /\bid\s*=\s*(\S[^,)\r\n]*)/g;

/**
 * The pairs of ids that are written alike within one nest of component calls and lists. This needs no evaluation, so it serves
 * for layouts that no app is seen to build, such as those of a library.
 */
export function literalDuplicates(module: Module): (readonly [Expression, Expression])[] {
  const matches = [...module.file.text.matchAll(ID_ARGUMENT)];
  const places = groupBy(matches, ([, text]) => text?.trim());
  const suspects = places.flatMap((group) => (group.length > 1 ? group.map(({ index }) => index) : []));
  if (suspects.length === 0) return [];
  const imported = importedNames(module);
  const isComponent = (call: Call): boolean => {
    const [head = "", ...rest] = call.callee.kind === "call" ? [] : textOf(call.callee).split(".");
    return COMPONENT_MODULE.test([imported.get(head), ...rest].join("."));
  };
  const nested = new Set<Expression>();
  const pairs: (readonly [Expression, Expression])[] = [];
  walk(module.body, (node) => {
    if (!matches.some((match) => node.start < match.index + match[0].length && match.index < node.end)) return false;
    if (node.kind === "function" && !suspects.some((at) => node.start <= at && at < node.end)) return false;
    if ((node.kind === "list" || (node.kind === "call" && isComponent(node))) && !nested.has(node))
      for (const [first, second] of groupBy(idsIn(node, isComponent, nested), textOf))
        if (second) pairs.push([first, second]);
    return true;
  });
  return pairs;
}

/** What the names that the module imports at its top level stand for. */
function importedNames({ body }: Module): Map<string, string> {
  const names = new Map<string, string>();
  for (const node of body) {
    if (node.kind !== "import" && (node.kind !== "import-from" || node.level > 0)) continue;
    for (const { name, alias } of node.names)
      names.set(alias ?? name, node.kind === "import" ? name : `${node.module}.${name}`);
  }
  return names;
}

/** The ids that are always there together: no branch, loop or other call lies between them and `root`. */
function idsIn(root: Expression, isComponent: (call: Call) => boolean, nested: Set<Expression>): Expression[] {
  const ids: Expression[] = [];
  const pending = [root];
  for (const node of pending) {
    if (node.kind === "list") nested.add(node);
    if (node.kind === "list" || node.kind === "tuple") for (const item of node.items) pending.push(item);
    if (node.kind === "binary" && node.operator === "+") pending.push(node.left, node.right);
    if (node.kind !== "call" || !isComponent(node)) continue;
    nested.add(node);
    const given = (name: string): Expression | undefined => node.keywords.find((each) => each.name === name)?.value;
    const [id, children] = [given("id"), given("children") ?? node.args[0]];
    if (id && isRepeatable(id)) ids.push(id);
    if (children) pending.push(children);
  }
  return ids.sort((a, b) => a.start - b.start);
}

/** Whether writing it twice gives one id: not `None`, `uuid4()` or `next(counter)`. */
function isRepeatable(id: Expression): boolean {
  if (id.kind === "constant") return Boolean(id.value);
  let repeatable = true;
  walk([id], (node) => {
    if (node.kind !== "call") return;
    const drawsAnew = /(next|new|pop|rand|unique|generate|token)[^.]*$/i.test(textOf(node.callee));
    if (drawsAnew || node.args.length + node.keywords.length === 0) repeatable = false;
  });
  return repeatable;
}
