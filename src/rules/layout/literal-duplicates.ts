import { externalName } from "../../analyze/python/index/meaning.ts";
import { lyingIn } from "../../analyze/python/index/module-index.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { keywordOf, lastNameOf, syntaxKey } from "../../analyze/python/syntax/accessors.ts";
import type { Call, Expression } from "../../analyze/python/syntax/nodes.ts";
import { walk } from "../../analyze/python/syntax/walk.ts";
import { groupBy } from "../../base/grouping.ts";
import type { SourceFile } from "../../text/source.ts";

const COMPONENT_MODULE = /^(dash\.(html|dcc|dash_table)|dash_\w+|\w+_components)(\.[A-Z]\w*)$/;

/**
 * The pairs of ids that are written alike within one nest of component calls and lists. This needs no evaluation, so it serves
 * for layouts that no app is seen to build, such as those of a library.
 */
export function literalDuplicates(index: ProjectIndex, file: SourceFile): (readonly [Expression, Expression])[] {
  const { module, calls } = index.of(file);
  const written = calls.flatMap((call) => keywordOf(call, "id") ?? []);
  const suspects = groupBy(written, syntaxKey).flatMap((group) => (group.length > 1 ? group : []));
  const isComponent = ({ callee }: Call): boolean => COMPONENT_MODULE.test(externalName(index, callee) ?? "");
  const nested = new Set<Expression>();
  const pairs: (readonly [Expression, Expression])[] = [];
  suspects.sort((a, b) => a.start - b.start);
  walk(module.body, (node) => {
    if (lyingIn(suspects, node).length < 2) return false;
    if ((node.kind === "list" || (node.kind === "call" && isComponent(node))) && !nested.has(node))
      for (const [first, second] of groupBy(idsIn(node, isComponent, nested), syntaxKey))
        if (second) pairs.push([first, second]);
    return true;
  });
  return pairs;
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
    const [id, children] = [keywordOf(node, "id"), keywordOf(node, "children") ?? node.args[0]];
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
    const drawsAnew = /next|new|pop|rand|unique|generate|token/i.test(lastNameOf(node.callee) ?? "");
    if (drawsAnew || node.args.length + node.keywords.length === 0) repeatable = false;
  });
  return repeatable;
}
