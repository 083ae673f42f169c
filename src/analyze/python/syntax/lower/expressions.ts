import { trimmed } from "../../../../base/trimmed.ts";
import { Fault, tooDeep, unexpected } from "../fault.ts";
import { MAX_SYNTAX_DEPTH } from "../limits.ts";
import type {
  BinaryOperator,
  Compare,
  CompareOperator,
  Comprehension,
  Dict,
  Expression,
  Logical,
  Name,
  Slice,
  Unary,
} from "../nodes.ts";
import { bracketOf, type TreeNode } from "../tree.ts";
import { child, type Context, identifier, items, recover } from "./context.ts";
import { lowerNumber, lowerString, opaqueLiteral } from "./literals.ts";
import { andBeforeXor, walrusOutside, withoutStar } from "./regroup.ts";
import { lowerArguments, lowerParameters } from "./signatures.ts";
import { lowerTarget } from "./targets.ts";

const STAR = 42;

export function lowerExpression(context: Context, node: TreeNode): Expression {
  if (node.type === "identifier") return lowerName(context, node);
  if (context.depth >= MAX_SYNTAX_DEPTH) throw tooDeep(node);
  context.depth++;
  const expression = lowerByType(context, node);
  context.depth--;
  return expression;
}

export function lowerOptional(context: Context, node: TreeNode | undefined): Expression | undefined {
  return node && lowerExpression(context, node);
}

function lowerAll(context: Context, nodes: readonly TreeNode[]): Expression[] {
  return nodes.map((node) => lowerExpression(context, node));
}

/** Expressions and the commas between them, without brackets: a tuple if there is a comma. */
export function lowerBareTuple(context: Context, nodes: readonly TreeNode[]): Expression {
  const first = nodes[0] as TreeNode;
  if (nodes.length === 1) return lowerExpression(context, first);
  const values = lowerAll(
    context,
    nodes.filter(({ type }) => type !== ","),
  );
  return { kind: "tuple", file: context.file, start: first.start, end: (nodes.at(-1) as TreeNode).end, items: values };
}

export function lowerName(context: Context, node: TreeNode): Name {
  return { kind: "name", file: context.file, start: node.start, end: node.end, name: identifier(node) };
}

function lowerChild(context: Context, node: TreeNode, index: number): Expression {
  return lowerExpression(context, child(node, index));
}

function lowerByType(context: Context, node: TreeNode): Expression {
  const { file } = context;
  const { type, start, end, children } = node;
  if (
    file.text.charCodeAt(start) === STAR &&
    type !== "expression_list" &&
    type !== "pattern_list" &&
    type !== "slice"
  ) {
    return { kind: "starred", file, start, end, value: lowerExpression(context, withoutStar(node)) };
  }
  switch (type) {
    case "identifier":
      return lowerName(context, node);
    case "string":
      return lowerString(context, node);
    case "attribute":
    case "member_type": {
      const object = lowerChild(context, node, 0);
      if (child(node, 1).type === "group") return lowerGroup(context, child(node, 1), node, object);
      return { kind: "attribute", file, start, end, object, name: identifier(child(node, 2)) };
    }
    case "group":
      return lowerGroup(context, node, node, undefined);
    case "number":
      return lowerNumber(context, node);
    case "True":
    case "False":
    case "None":
      return { kind: "constant", file, start, end, value: type === "None" ? null : type === "True" };
    case "...":
      return opaqueLiteral(context, node);
    case "slice":
      return lowerSlice(context, node);
    case "list":
      return { kind: "list", file, start, end, items: lowerAll(context, items(node)) };
    case "set":
      return { kind: "set", file, start, end, items: lowerAll(context, items(node)) };
    case "tuple":
      if (children.length === 3) return lowerChild(context, node, 1);
      return { kind: "tuple", file, start, end, items: lowerAll(context, items(node)) };
    case "expression_list":
    case "pattern_list":
      return lowerBareTuple(context, children);
    case "dictionary":
      return { kind: "dict", file, start, end, entries: items(node).map((entry) => lowerEntry(context, entry)) };
    case "parenthesized_expression":
      return lowerByType(context, child(node, 1));
    case "type":
      return lowerByType(context, child(node, 0));
    case "list_comprehension":
      return lowerComprehension(context, node, "list");
    case "set_comprehension":
      return lowerComprehension(context, node, "set");
    case "dictionary_comprehension":
      return lowerComprehension(context, node, "dict");
    case "generator_expression":
      return lowerComprehension(context, node, "generator");
    case "binary_operator":
    case "union_type": {
      const grouped = child(node, 1).type === "&" ? andBeforeXor(node) : node;
      const operator = child(grouped, 1).type as BinaryOperator;
      return {
        kind: "binary",
        file,
        start,
        end,
        operator,
        left: lowerChild(context, grouped, 0),
        right: lowerChild(context, grouped, 2),
      };
    }
    case "boolean_operator": {
      const operator = child(node, 1).type as Logical["operator"];
      return {
        kind: "logical",
        file,
        start,
        end,
        operator,
        left: lowerChild(context, node, 0),
        right: lowerChild(context, node, 2),
      };
    }
    case "not_operator":
    case "unary_operator":
      return {
        kind: "unary",
        file,
        start,
        end,
        operator: child(node, 0).type as Unary["operator"],
        operand: lowerChild(context, node, 1),
      };
    case "comparison_operator":
      return lowerComparison(context, node);
    case "conditional_expression": {
      if (child(node, 0).type === "named_expression") return lowerByType(context, walrusOutside(node));
      const then = lowerChild(context, node, 0);
      return {
        kind: "conditional",
        file,
        start,
        end,
        test: lowerChild(context, node, 2),
        then,
        otherwise: lowerChild(context, node, 4),
      };
    }
    case "lambda": {
      const parameters = children.length > 3 ? lowerParameters(context, child(node, 1)) : [];
      const value = lowerChild({ ...context, function: { yields: false } }, node, -1);
      return { kind: "lambda", file, start, end, parameters, value };
    }
    case "named_expression":
      return {
        kind: "walrus",
        file,
        start,
        end,
        target: lowerName(context, child(node, 0)),
        value: lowerChild(context, node, 2),
      };
    case "await":
      return { kind: "await", file, start, end, value: lowerChild(context, node, 1) };
    case "yield": {
      if (!context.function) throw new Fault(node, "`yield` stands outside a function");
      context.function.yields = true;
      const from = children[1]?.type === "from";
      return { kind: "yield", file, start, end, value: lowerOptional(context, children[from ? 2 : 1]), from };
    }
    default:
      throw unexpected(node);
  }
}

/** Brackets on their own, or those of a call or a subscript of `object`. A fault inside them goes no further. */
function lowerGroup(
  context: Context,
  group: TreeNode,
  { start, end }: TreeNode,
  object: Expression | undefined,
): Expression {
  const { file, depth } = context;
  try {
    if (!object) return lowerByType(context, context.parse("alone", group.children));
    if (bracketOf(group) === "[")
      return { kind: "subscript", file, start, end, object, index: lowerIndex(context, group) };
    const { args, keywords } = lowerArguments(context, group);
    return { kind: "call", file, start, end, callee: object, args, keywords };
  } catch (fault) {
    const what = recover(context, fault, depth).cause === "limit" ? "too-deep" : "broken";
    return { kind: "opaque", file, start, end, what };
  }
}

function lowerIndex(context: Context, group: TreeNode): Expression {
  const index = lowerBareTuple(context, context.parse("trailer", group.children).children.slice(1, -1));
  return index.kind === "starred"
    ? { kind: "tuple", file: index.file, start: index.start, end: index.end, items: [index] }
    : index;
}

function lowerEntry(context: Context, node: TreeNode): Dict["entries"][number] {
  return { key: node.type === "pair" ? lowerChild(context, node, 0) : undefined, value: lowerChild(context, node, -1) };
}

function lowerSlice(context: Context, node: TreeNode): Slice {
  const bounds: (Expression | undefined)[] = [];
  let position = 0;
  for (const part of node.children) {
    if (part.type === ":") position++;
    else bounds[position] = lowerExpression(context, part);
  }
  const [lower, upper, step] = bounds;
  return { kind: "slice", file: context.file, start: node.start, end: node.end, lower, upper, step };
}

function lowerComparison(context: Context, node: TreeNode): Compare {
  const left = lowerChild(context, node, 0);
  const comparisons: Compare["comparisons"][number][] = [];
  for (let index = 1; index < node.children.length; index += 2) {
    const operator = child(node, index);
    if (operator.type === "<>") throw new Fault(operator, "Python 3 writes `<>` as `!=`");
    comparisons.push({ operator: operator.type as CompareOperator, right: lowerChild(context, node, index + 1) });
  }
  return {
    kind: "compare",
    file: context.file,
    start: node.start,
    end: node.end,
    left,
    comparisons: trimmed(comparisons),
  };
}

function lowerComprehension(context: Context, node: TreeNode, type: Comprehension["type"]): Comprehension {
  const { key, value } =
    type === "dict" ? lowerEntry(context, child(node, 1)) : { key: undefined, value: lowerChild(context, node, 1) };
  const clauses: { target: Expression; iterable: Expression; conditions: Expression[] }[] = [];
  for (const clause of items(node, 2)) {
    if (clause.type === "if_clause") {
      clauses.at(-1)?.conditions.push(lowerChild(context, clause, 1));
      continue;
    }
    if (child(clause, -2).type !== "in")
      throw new Fault(clause, "a comprehension or its tuple needs brackets of its own here");
    clauses.push({
      target: lowerTarget(context, child(clause, -3)),
      iterable: lowerChild(context, clause, -1),
      conditions: [],
    });
  }
  return { kind: "comprehension", file: context.file, start: node.start, end: node.end, type, key, value, clauses };
}
