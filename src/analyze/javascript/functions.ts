import type { Function as FunctionNode, Pattern } from "acorn";
import { recursive } from "acorn-walk";
import type { Span } from "../../text/source.ts";
import type { ScriptFunction, ScriptResult } from "../../model/scripts.ts";
import type { Script } from "./script.ts";
import { resultsOf } from "./results.ts";

/** The names that a function's body reads, with `arguments` only where it is the function's own. */
function namesRead(node: FunctionNode): Set<string> {
  const names = new Set<string>();
  recursive(node.body, true, {
    Identifier({ name }, isOwn) {
      if (isOwn || name !== "arguments") names.add(name);
    },
    Function(inner, isOwn, walk) {
      for (const part of [...inner.params, inner.body]) walk(part, isOwn && inner.type === "ArrowFunctionExpression");
    },
  });
  return names;
}

/** `undefined` when Python supplies the parameters, and they are unknown. */
export function describeFunction(script: Script, node: FunctionNode): ScriptFunction | undefined {
  const interpolationsIn = (start: number, end: number): boolean =>
    [...script.unknowns.keys()].some((name) => script.text.slice(start, end).includes(name));
  if (interpolationsIn(node.start, node.body.start)) return undefined;
  const names = namesRead(node);
  const hasUnknownCode = [...script.unknowns.keys()].some((name) => names.has(name));
  const targetOf = (parameter: Pattern): Pattern =>
    parameter.type === "AssignmentPattern" ? parameter.left : parameter;
  const header = script.text.slice(node.start, node.body.start).trimEnd();
  return {
    // Finding the place takes a search, and only a finding needs it.
    get span(): Span {
      return script.locate({ start: node.start, end: node.start + header.length });
    },
    get results(): ScriptResult[] {
      return resultsOf(script, node);
    },
    parameters: node.params
      .filter((parameter) => parameter.type !== "RestElement")
      .map((parameter) => {
        const target = targetOf(parameter);
        return {
          name: script.text.slice(target.start, target.end),
          hasDefault: target !== parameter,
          used: target.type !== "Identifier" || names.has(target.name),
        };
      }),
    variadic: hasUnknownCode || names.has("arguments") || node.params.at(-1)?.type === "RestElement",
  };
}
