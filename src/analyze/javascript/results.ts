import type { AnyNode, Function as FunctionNode } from "acorn";
import type { ScriptResult, ScriptValue } from "../../model/scripts.ts";
import { childrenOf, isFunction, lastNameOf } from "./nodes.ts";
import type { Script } from "./script.ts";

/** Methods of strings, numbers and arrays, and conversions, which do nothing but give a value. */
const PURE_CALLS =
  /^(to(Upper|Lower)Case|to(Locale)?String|toFixed|trim|slice|substring|split|join|concat|includes|stringify|String|Number|Boolean|parseInt|parseFloat|round|floor|ceil|min|max|abs)$/;

/** The nodes of a function's body, without those inside further functions. */
function ownNodes(node: AnyNode): AnyNode[] {
  return isFunction(node) ? [] : [node, ...childrenOf(node).flatMap(ownNodes)];
}

/** Each arm of a `?:` by itself. */
function armsOf(node: AnyNode): AnyNode[] {
  return node.type === "ConditionalExpression" ? [...armsOf(node.consequent), ...armsOf(node.alternate)] : [node];
}

function valueOf(node: AnyNode): ScriptValue {
  switch (node.type) {
    case "ArrayExpression": {
      const isOpen = node.elements.some((item) => item?.type === "SpreadElement");
      return isOpen ? { kind: "unknown" } : { kind: "array", length: node.elements.length };
    }
    case "Literal":
      if (typeof node.value === "string") return { kind: node.value === "" ? "unknown" : "string" };
      return { kind: node.value === null ? "nothing" : "scalar" };
    case "TemplateLiteral":
      return { kind: "string" };
    case "ObjectExpression":
      return { kind: "object" };
    default:
      if (node.type === "Identifier" && node.name === "undefined") return { kind: "nothing" };
      return { kind: lastNameOf(node) === "no_update" && node.type !== "Identifier" ? "no-update" : "unknown" };
  }
}

function hasEffect(node: AnyNode): boolean {
  if (node.type === "CallExpression") return !PURE_CALLS.test(lastNameOf(node.callee) ?? "");
  if (node.type === "UnaryExpression") return node.operator === "delete";
  return /^(Assignment|Update|New|Await|TaggedTemplate|Import)Expression$|^Debugger/.test(node.type);
}

/** What a function returns, in so far as its syntax shows it. */
export function resultsOf(script: Script, node: FunctionNode): ScriptResult[] {
  // What Python fills in may be any code.
  const code = node.body.type === "BlockStatement" ? ownNodes(node.body) : [];
  const isUnknownCode = (part: AnyNode): boolean => part.type === "Identifier" && part.name.includes("$hole");
  if (node.generator || ownNodes(node.body).some(isUnknownCode)) return [];
  const resultsIn = (value: AnyNode): ScriptResult[] =>
    armsOf(value).map((arm) => ({ value: valueOf(arm), locate: () => script.locate(arm) }));
  if (node.body.type !== "BlockStatement") return resultsIn(node.body);

  const returns = code.filter((part) => part.type === "ReturnStatement");
  if (returns.length > 0)
    return returns.flatMap((exit) =>
      exit.argument ? resultsIn(exit.argument) : { value: { kind: "nothing" }, locate: () => script.locate(exit) },
    );
  if (code.some(({ type }) => type === "ThrowStatement")) return [];
  const last = node.body.body.at(-1);
  const dropsValue = last?.type === "ExpressionStatement" && !code.some(hasEffect);
  const place = dropsValue ? last : { start: node.start, end: node.body.start + 1 };
  return [{ value: { kind: dropsValue ? "dropped" : "no-return" }, locate: () => script.locate(place) }];
}
