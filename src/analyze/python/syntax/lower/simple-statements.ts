import type { BinaryOperator, Expression, ImportedName, Statement } from "../nodes.ts";
import type { TreeNode } from "../tree.ts";
import { after, child, type Context, Fault, identifier, items, source, unexpected } from "./context.ts";
import { lowerAll, lowerBareTuple, lowerExpression, lowerOptional } from "./expressions.ts";

export function lowerSimpleStatement(context: Context, node: TreeNode): Statement {
  const { file } = context;
  const { type, start, end, children } = node;
  switch (type) {
    case "expression_statement": {
      const first = child(node, 0);
      if (first.type === "assignment") return lowerAssignment(context, first);
      if (first.type !== "augmented_assignment")
        return { kind: "expression", file, start, end, value: lowerBareTuple(context, children) };
      const target = lowerExpression(context, child(first, 0));
      const operator = child(first, 1).type.slice(0, -1) as BinaryOperator;
      return {
        kind: "augmented",
        file,
        start,
        end,
        target,
        operator,
        value: lowerExpression(context, child(first, 2)),
      };
    }
    case "return_statement":
      return { kind: "return", file, start, end, value: lowerOptional(context, children[1]) };
    case "raise_statement":
      if (children[1]?.type === "expression_list")
        throw new Fault(node, "Python 3 writes `raise Error, text` as `raise Error(text)`");
      return { kind: "raise", file, start, end, value: lowerOptional(context, children[1]) };
    case "assert_statement":
      return { kind: "assert", file, start, end, test: lowerExpression(context, child(node, 1)) };
    case "delete_statement": {
      const targets = child(node, 1);
      return {
        kind: "delete",
        file,
        start,
        end,
        targets: lowerAll(context, targets.type === "expression_list" ? items(targets) : [targets]),
      };
    }
    case "import_statement":
      return {
        kind: "import",
        file,
        start,
        end,
        names: items(node, 1).map((name) => lowerImportedName(context, name)),
      };
    case "import_from_statement":
    case "future_import_statement": {
      const path = dottedName(context, child(node, 1));
      const module = path.replace(/^\.+/, "");
      const names = items(node, 3).map((name) => lowerImportedName(context, name));
      return { kind: "import-from", file, start, end, module, level: path.length - module.length, names };
    }
    case "global_statement":
    case "nonlocal_statement": {
      const names = items(node, 1).map((name) => identifier(context, name));
      return { kind: type === "global_statement" ? "global" : "nonlocal", file, start, end, names };
    }
    case "pass_statement":
    case "type_alias_statement":
      return { kind: "pass", file, start, end };
    case "break_statement":
      return { kind: "break", file, start, end };
    case "continue_statement":
      return { kind: "continue", file, start, end };
    case "print_statement":
    case "exec_statement":
      throw new Fault(node, `Python 3 needs brackets in a call of \`${source(context, child(node, 0))}\``);
    default:
      throw unexpected(node);
  }
}

function lowerAssignment(context: Context, node: TreeNode): Statement {
  const targets: Expression[] = [];
  let rest: TreeNode | undefined = node;
  for (; rest?.type === "assignment"; rest = after(rest, "=")) targets.push(lowerExpression(context, child(rest, 0)));
  const annotation = lowerOptional(context, after(node, ":"));
  return {
    kind: "assign",
    file: context.file,
    start: node.start,
    end: node.end,
    targets,
    annotation,
    value: lowerOptional(context, rest),
  };
}

function lowerImportedName(context: Context, node: TreeNode): ImportedName {
  const aliased = node.type === "aliased_import";
  return {
    file: context.file,
    start: node.start,
    end: node.end,
    name: dottedName(context, aliased ? child(node, 0) : node),
    alias: aliased ? identifier(context, child(node, 2)) : undefined,
  };
}

function dottedName(context: Context, node: TreeNode): string {
  return identifier(context, node).replace(/[\s\\]/g, "");
}
