import { mapLeaves, type Template } from "./template.ts";
import { OPERAND, TRAILER, type TreeNode } from "./tree.ts";

/** Beside one of these, the grammar may want a bare name or a dotted one. */
const WANTS_NAMES = new Set([":=", "as", "global", "import", "lambda", "nonlocal", "type"]);

/**
 * The tree of a shape with chains such as `a.b(c)[d]`, from that of the shape with a bare name for each. Nothing binds
 * tighter than a chain, so its length changes nothing around it. Gives `undefined` where only the grammar can tell.
 */
export function chainTemplate(
  tokens: readonly TreeNode[],
  parse: (tokens: readonly TreeNode[]) => Template | undefined,
): Template | undefined {
  const heads: TreeNode[] = [];
  const trees: Template[] = [];
  for (let next = 0; next < tokens.length;) {
    const head = tokens[next] as TreeNode;
    const isStarredType = head.type.startsWith("*") && tokens[next - 1]?.type === ":";
    if (isStarredType || WANTS_NAMES.has(head.type)) return undefined;
    let tree: Template = next++;
    while (head.symbol === OPERAND) {
      if (tokens[next]?.symbol === TRAILER) tree = { type: "attribute", children: [tree, next, next++] };
      else if (tokens[next]?.type === "." && tokens[next + 1]?.symbol === OPERAND)
        tree = { type: "attribute", children: [tree, next++, next++] };
      else break;
    }
    const isKeyword = tokens[0]?.type === "(" && tokens[next]?.type === "=";
    if (isKeyword && typeof tree !== "number") return undefined;
    heads.push(head);
    trees.push(tree);
  }
  const template = heads.length < tokens.length ? parse(heads) : undefined;
  return template === undefined ? undefined : mapLeaves(template, (index) => trees[index] as Template);
}
