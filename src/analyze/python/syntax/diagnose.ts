import { Fault, unexpected } from "./fault.ts";
import { isKeyword, statementKeywords } from "./scan/vocabulary.ts";
import { endsOperand, OPERAND, type TreeNode } from "./tree.ts";

const brackets = new Set(["(", "[", "{"]);
const conditions = new Set(["if", "elif", "while"]);
const needsValue = /^(?:[-+*/%@&|^<>=!:]*=|[-+%@&|^<>~]|\/\/|<<|>>|and|or|not|in|is|if|else)$/;
const endsValue = /^[,:)\]}]$/;

/** Says why tokens do not parse. tree-sitter only tells roughly where, so the usual typos are looked for first. */
export function diagnose(tokens: readonly TreeNode[], near: number): Fault {
  const first = tokens[0] as TreeNode;
  if ((first.name === "print" || first.name === "exec") && tokens[1]?.symbol === OPERAND) {
    return new Fault(first, `Python 3 needs brackets in a call of \`${first.name}\``);
  }
  if (first.type === "<<" && tokens[1]?.type === "<<")
    return new Fault(first, "this is the marker of a merge conflict");
  for (const [index, token] of tokens.entries()) {
    const message = typoAt(first, tokens[index - 1], token, tokens[index + 1]);
    if (message) return new Fault(token, message);
  }
  return unexpected(tokens[near] ?? first);
}

function typoAt(
  first: TreeNode,
  previous: TreeNode | undefined,
  { type, symbol }: TreeNode,
  next: TreeNode | undefined,
): string | undefined {
  const inBrackets = brackets.has(first.type);
  if (endsOperand(previous) && symbol === OPERAND) {
    return inBrackets ? "a comma may be missing before this" : "an operator or a new line is missing before this";
  }
  if (isKeyword(type) && symbol !== OPERAND) {
    const named = next?.type === "=" || (previous?.type === "." && type !== "import");
    if (named || (inBrackets && statementKeywords.has(type))) return `\`${type}\` is a keyword, and cannot be a name`;
  }
  if (type === "=" && conditions.has(first.type)) return "a comparison is written `==`";
  if (type === "=" && first.type === "{") return "a dict has `:` between a key and its value";
  if (type === "," && previous && (previous.type === "," || brackets.has(previous.type)))
    return "a value is missing before this comma";
  if (needsValue.test(type) && (!next || endsValue.test(next.type))) return `a value is missing after \`${type}\``;
  return undefined;
}
