import { mapLeaves, type Template } from "./template.ts";
import type { TreeNode } from "./tree.ts";

const OPENERS = new Set(["(", "[", "{"]);
/** After one of these, a comma need not end an item. */
const SPANS_COMMAS = new Set(["for", "lambda", "yield"]);

/**
 * The tree of a list in brackets, put together from those of its items, each parsed as a list of one. Lists have far
 * more shapes than items have. Gives `undefined` where only the grammar can tell.
 */
export function listTemplate(
  tokens: readonly TreeNode[],
  parse: (tokens: readonly TreeNode[]) => Template | undefined,
): Template | undefined {
  const last = tokens.length - 1;
  const [opener, closer] = [tokens[0] as TreeNode, tokens[last] as TreeNode];
  const comma = tokens.slice(0, -2).find(({ type }) => type === ",");
  if (!comma || !OPENERS.has(opener.type) || tokens.some(({ type }) => SPANS_COMMAS.has(type))) return undefined;
  const children: Template[] = [0];
  let type: string | undefined;
  for (let start = 1, end = 1; start < last; start = ++end) {
    while (end < last && tokens[end]?.type !== ",") end++;
    const single = parse([opener, ...tokens.slice(start, end), comma, closer]);
    if (typeof single !== "object" || single.children.length !== 4 || single.type !== (type ??= single.type))
      return undefined;
    children.push(mapLeaves(single.children[1] as Template, (index) => index + start - 1));
    if (end < last) children.push(end);
  }
  return type === undefined ? undefined : { type, children: [...children, last] };
}
