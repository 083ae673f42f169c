import { trimmed } from "../../../../base/trimmed.ts";
import { Fault, unexpected } from "../fault.ts";
import type { Assign, AugmentedAssign, BinaryOperator, Expression, Statement } from "../nodes.ts";
import type { TreeNode } from "../tree.ts";
import { after, child, type Context, identifier, items } from "./context.ts";
import { withoutTypeParameters } from "./definitions.ts";
import { lowerBareTuple, lowerExpression, lowerOptional } from "./expressions.ts";
import { lowerImport } from "./imports.ts";
import { lowerTarget } from "./targets.ts";

export function lowerSimpleStatement(context: Context, tokens: readonly TreeNode[]): Statement {
  const first = tokens[0] as TreeNode;
  if (first.type === "import" || first.type === "from") return lowerImport(context, tokens);
  if (first.name === "type" && tokens[1]?.type === "identifier") return lowerTypeAlias(context, tokens);
  const { file } = context;
  const node = context.parse("alone", tokens);
  const { start, end, children } = node;
  switch (first.type) {
    case "return":
      if (!context.function) throw new Fault(first, "`return` stands outside a function");
      return { kind: "return", file, start, end, value: lowerOptional(context, children[1]) };
    case "raise":
      if (children[1]?.type === "expression_list")
        throw new Fault(node, "Python 3 writes `raise Error, text` as `raise Error(text)`");
      lowerOptional(context, after(node, "from"));
      return { kind: "raise", file, start, end, value: lowerOptional(context, children[1]) };
    case "assert":
      lowerOptional(context, after(node, ","));
      return { kind: "assert", file, start, end, test: lowerExpression(context, child(node, 1)) };
    case "del": {
      const list = child(node, 1);
      const targets = (list.type === "expression_list" ? items(list) : [list]).map((target) =>
        lowerTarget(context, target),
      );
      return { kind: "delete", file, start, end, targets };
    }
    case "global":
    case "nonlocal":
      return { kind: first.type, file, start, end, names: items(node, 1).map(identifier) };
    case "break":
    case "continue":
      if (!context.inLoop) throw new Fault(first, `\`${first.type}\` stands outside a loop`);
      return { kind: first.type, file, start, end };
    case "pass":
      return { kind: "pass", file, start, end };
  }
  if (node.type === "named_expression") throw new Fault(child(node, 1), "a statement assigns with `=`, not `:=`");
  if (node.type === "assignment") return lowerAssignment(context, node);
  if (node.type === "augmented_assignment") return lowerAugmented(context, node);
  const value =
    node.type === "expression_statement" ? lowerBareTuple(context, children) : lowerExpression(context, node);
  return { kind: "expression", file, start, end, value };
}

function lowerAssignment(context: Context, node: TreeNode): Assign {
  const targets: Expression[] = [];
  let rest: TreeNode | undefined = node;
  for (; rest?.type === "assignment"; rest = after(rest, "=")) targets.push(lowerTarget(context, child(rest, 0)));
  const annotation = lowerOptional(context, after(node, ":"));
  return {
    kind: "assign",
    file: context.file,
    start: node.start,
    end: node.end,
    targets: trimmed(targets),
    annotation,
    value: lowerOptional(context, rest),
  };
}

function lowerAugmented(context: Context, node: TreeNode): AugmentedAssign {
  const target = lowerTarget(context, child(node, 0));
  if ("items" in target || target.kind === "starred")
    throw new Fault(target, `\`${child(node, 1).type}\` takes a single target`);
  const operator = child(node, 1).type.slice(0, -1) as BinaryOperator;
  return {
    kind: "augmented",
    file: context.file,
    start: node.start,
    end: node.end,
    target,
    operator,
    value: lowerExpression(context, child(node, 2)),
  };
}

function lowerTypeAlias(context: Context, tokens: readonly TreeNode[]): Statement {
  const node = context.parse("alone", withoutTypeParameters(tokens.slice(1), 1));
  if (node.type !== "assignment") throw unexpected(node);
  lowerAssignment(context, node);
  return { kind: "pass", file: context.file, start: (tokens[0] as TreeNode).start, end: node.end };
}
