import { lastOf } from "../../../../base/last.ts";
import { trimmed } from "../../../../base/trimmed.ts";
import { Fault } from "../fault.ts";
import type { Call, Expression, Keyword, Parameter } from "../nodes.ts";
import type { TreeNode } from "../tree.ts";
import { after, child, type Context, identifier, items } from "./context.ts";
import { lowerExpression, lowerOptional } from "./expressions.ts";

const NO_ARGUMENTS = { args: [], keywords: [] };

export function lowerArguments(context: Context, group: TreeNode): Pick<Call, "args" | "keywords"> {
  if (group.children.length === 2) return NO_ARGUMENTS;
  if (child(group, 1).type === ",") throw new Fault(child(group, 1), "a value is missing before this comma");
  const list = context.parse("trailer", group.children);
  if (list.type === "generator_expression") return { args: [lowerExpression(context, list)], keywords: [] };
  const { file } = context;
  const args: Expression[] = [];
  const keywords: Keyword[] = [];
  for (const node of items(list)) {
    if (node.type === "keyword_argument" || node.type === "dictionary_splat") {
      const name = node.type === "keyword_argument" ? identifier(child(node, 0)) : undefined;
      if (name !== undefined && keywords.some((keyword) => keyword.name === name)) {
        throw new Fault(node, `the keyword argument \`${name}\` is repeated`);
      }
      keywords.push({ file, start: node.start, end: node.end, name, value: lowerExpression(context, child(node, -1)) });
      continue;
    }
    const value = lowerExpression(context, node);
    if (keywords.length > 0 && value.kind !== "starred")
      throw new Fault(node, "a positional argument follows a keyword argument");
    args.push(value);
  }
  return { args: trimmed(args), keywords: trimmed(keywords) };
}

export function lowerParameters(context: Context, list: TreeNode): Parameter[] {
  let parameters: Parameter[] = [];
  let plainMode: Parameter["mode"] = "normal";
  for (const node of items(list)) {
    if (node.type === "positional_separator") {
      parameters = parameters.map((parameter) => ({ ...parameter, mode: "positional-only" }));
    } else if (node.type === "keyword_separator") {
      plainMode = "keyword-only";
    } else {
      const parameter = lowerParameter(context, node, plainMode);
      if (parameters.some(({ name }) => name === parameter.name)) {
        throw new Fault(node, `the parameter \`${parameter.name}\` is repeated`);
      }
      if (parameter.mode === "normal" && !parameter.default && lastOf(parameters)?.default) {
        throw new Fault(node, "a parameter without a default follows one with a default");
      }
      if (parameter.mode === "rest") plainMode = "keyword-only";
      parameters.push(parameter);
    }
  }
  return parameters;
}

function lowerParameter(context: Context, node: TreeNode, plainMode: Parameter["mode"]): Parameter {
  const head = node.type.endsWith("_parameter") ? child(node, 0) : node;
  const mode =
    head.type === "list_splat_pattern" ? "rest" : head.type === "dictionary_splat_pattern" ? "keywords" : plainMode;
  const name = mode === plainMode ? head : child(head, 1);
  return {
    file: context.file,
    start: node.start,
    end: node.end,
    name: identifier(name),
    mode,
    annotation: lowerOptional(context, after(node, ":")),
    default: lowerOptional(context, after(node, "=")),
  };
}
