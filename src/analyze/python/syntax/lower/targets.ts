import { Fault } from "../fault.ts";
import type { Expression } from "../nodes.ts";
import type { TreeNode } from "../tree.ts";
import type { Context } from "./context.ts";
import { lowerExpression } from "./expressions.ts";

export function lowerTarget(context: Context, node: TreeNode): Expression {
  const target = lowerExpression(context, node);
  checkTarget(target);
  return target;
}

function checkTarget(target: Expression): void {
  if (target.kind === "tuple" || target.kind === "list") target.items.forEach(checkTarget);
  else if (target.kind === "starred") checkTarget(target.value);
  else if (target.kind !== "name" && target.kind !== "attribute" && target.kind !== "subscript") {
    throw new Fault(target, "only a name, an attribute or an item can be assigned to or deleted");
  }
}
