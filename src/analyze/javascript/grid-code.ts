import type { AnyNode } from "acorn";
import { cached } from "../../base/cached.ts";
import type { GridCode } from "../../model/scripts.ts";
import { childrenOf, isFunction } from "./nodes.ts";
import { parseJavaScript } from "./script.ts";

/** dash-ag-grid parses with Esprima 4, which has no `?.` or `??`. */
const ESPRIMA_SYNTAX = 2018;

function rootOf(node: AnyNode): string | undefined {
  if (node.type === "MemberExpression") return rootOf(node.object);
  return node.type === "Identifier" ? node.name : undefined;
}

function calledIn(node: AnyNode): string[] {
  if (isFunction(node)) return [];
  const name = node.type === "CallExpression" ? rootOf(node.callee) : undefined;
  return [...(name === undefined ? [] : [name]), ...childrenOf(node).flatMap(calledIn)];
}

/** Reads the text of a `{"function": ...}` as dash-ag-grid does: its first statement must be an expression. */
export const readGridCode = cached((text): GridCode => {
  const { program, failure } = parseJavaScript(text, { ecmaVersion: ESPRIMA_SYNTAX });
  const [first] = program?.body ?? [];
  if (failure) {
    const isTooNew = /\?[.?]/.test(text) && parseJavaScript(text).program !== undefined;
    return { failure: isTooNew ? "the grid's parser has no `?.` or `??`" : failure.message, names: [] };
  }
  if (first?.type !== "ExpressionStatement") return { failure: first && "it is no expression", names: [] };
  const { expression } = first;
  const isFunctionName = expression.type === "Identifier" && expression.name !== "undefined";
  return { failure: undefined, names: isFunctionName ? [expression.name] : [...new Set(calledIn(expression))] };
});
