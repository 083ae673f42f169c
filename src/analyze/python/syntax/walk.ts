import { lastOf } from "../../../base/last.ts";
import type { Expression, FormattedString, Keyword, Parameter, Pattern, Statement } from "./nodes.ts";

export type SyntaxNode = Expression | Statement;

/** Visits each node before its children, in source order. `visit` returns `false` to skip a node's children. */
export function walk(nodes: readonly SyntaxNode[], visit: (node: SyntaxNode) => boolean | void): void {
  const pending = nodes.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const children = childrenOf(node);
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index] as SyntaxNode);
  }
}

/** The expressions and statements directly inside a node, in source order. A definition's own name is not one. */
export function childrenOf(node: SyntaxNode): readonly SyntaxNode[] {
  switch (node.kind) {
    case "name":
    case "constant":
    case "opaque":
    case "import":
    case "import-from":
    case "global":
    case "nonlocal":
    case "pass":
    case "break":
    case "continue":
    case "broken":
      return [];
    case "fstring":
      return interpolated(node);
    case "attribute":
      return [node.object];
    case "subscript":
      return [node.object, node.index];
    case "slice":
      return present([node.lower, node.upper, node.step]);
    case "call":
      return [node.callee, ...argumentValues(node.args, node.keywords)];
    case "starred":
    case "await":
    case "yield":
    case "expression":
    case "return":
    case "raise":
      return node.value ? [node.value] : [];
    case "list":
    case "tuple":
    case "set":
      return node.items;
    case "dict":
      return node.entries.flatMap(({ key, value }) => (key ? [key, value] : [value]));
    case "comprehension":
      return present([
        node.key,
        node.value,
        ...node.clauses.flatMap((clause) => [clause.target, clause.iterable, ...clause.conditions]),
      ]);
    case "binary":
    case "logical":
      return [node.left, node.right];
    case "unary":
      return [node.operand];
    case "compare":
      return [node.left, ...node.comparisons.map(({ right }) => right)];
    case "conditional":
      return [node.then, node.test, node.otherwise];
    case "lambda":
      return [...parameterParts(node.parameters), node.value];
    case "walrus":
    case "augmented":
      return [node.target, node.value];
    case "assign":
      return present([...node.targets, node.annotation, node.value]);
    case "function":
      return present([...node.decorators, ...parameterParts(node.parameters), node.returns, ...node.body]);
    case "class":
      return [...node.decorators, ...argumentValues(node.bases, node.keywords), ...node.body];
    case "assert":
      return [node.test];
    case "delete":
      return node.targets;
    case "if":
    case "while":
      return [node.test, ...node.body, ...node.otherwise];
    case "for":
      return [node.target, node.iterable, ...node.body, ...node.otherwise];
    case "try":
      return present([
        ...node.body,
        ...node.handlers.flatMap((handler) => [handler.type, ...handler.body]),
        ...node.otherwise,
        ...node.finally,
      ]);
    case "with":
      return present([...node.items.flatMap(({ value, target }) => [value, target]), ...node.body]);
    case "match":
      return present([
        node.subject,
        ...node.cases.flatMap(({ pattern, guard, body }) => [...patternValues(pattern), guard, ...body]),
      ]);
  }
}

function present(nodes: readonly (SyntaxNode | undefined)[]): SyntaxNode[] {
  return nodes.filter((node) => node !== undefined);
}

function argumentValues(args: readonly Expression[], keywords: readonly Keyword[]): readonly Expression[] {
  if (keywords.length === 0) return args;
  const values = [...args, ...keywords.map(({ value }) => value)];
  // Only `*args` can follow a keyword.
  return lastOf(args)?.kind === "starred" ? values.sort((a, b) => a.start - b.start) : values;
}

function parameterParts(parameters: readonly Parameter[]): SyntaxNode[] {
  return present(parameters.flatMap((parameter) => [parameter.annotation, parameter.default]));
}

function interpolated(node: FormattedString): Expression[] {
  return node.parts.flatMap((part) =>
    typeof part === "string" ? [] : [part.value, ...(part.format ? interpolated(part.format) : [])],
  );
}

function patternValues(pattern: Pattern): Expression[] {
  switch (pattern.kind) {
    case "value":
      return [pattern.value];
    case "capture":
      return pattern.pattern ? patternValues(pattern.pattern) : [];
    case "alternatives":
    case "sequence":
      return pattern.patterns.flatMap(patternValues);
    case "mapping":
      return pattern.entries.flatMap((entry) => [entry.key, ...patternValues(entry.pattern)]);
    case "other":
      return [];
  }
}
