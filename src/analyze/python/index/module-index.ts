import { cachedByObject } from "../../../base/cached.ts";
import { lastOf } from "../../../base/last.ts";
import { type Span, spanContains } from "../../../text/source.ts";
import { findStatements, isDocstring } from "../syntax/accessors.ts";
import type {
  Assign,
  Call,
  Constant,
  Expression,
  FormattedString,
  Import,
  ImportFrom,
  Module,
} from "../syntax/nodes.ts";
import { walk } from "../syntax/walk.ts";
import { type Binding, bindingsIn, leavesOfTarget, type ScopeNode } from "./bindings.ts";

export type StringLiteral = (Constant & { readonly value: string }) | FormattedString;

type InnerScope = Exclude<ScopeNode, Module>;

interface ScopeEntry extends Span {
  readonly node: InnerScope;
  /** The nearest whose span holds this one's. */
  readonly parent: ScopeEntry | undefined;
}

interface Expressions {
  readonly calls: Call[];
  readonly strings: StringLiteral[];
  readonly scopes: ScopeEntry[];
}

/** What one file's syntax holds, at any depth. Each list is in source order, and is made when first asked for. */
export class ModuleIndex {
  private foundImports: readonly (Import | ImportFrom)[] | undefined;
  private foundAssignments: readonly Assign[] | undefined;
  private foundExpressions: Expressions | undefined;

  constructor(readonly module: Module) {}

  get imports(): readonly (Import | ImportFrom)[] {
    return (this.foundImports ??= findStatements(this.module.body, "import", "import-from"));
  }

  get assignments(): readonly Assign[] {
    return (this.foundAssignments ??= findStatements(this.module.body, "assign"));
  }

  get calls(): readonly Call[] {
    return this.expressions.calls;
  }

  /** Without docstrings and other strings that are a statement by themselves, which are comments in effect. */
  get strings(): readonly StringLiteral[] {
    return this.expressions.strings;
  }

  /** Each `owner` of an `owner.name = ...` within the span. */
  ownersOfAssigned(name: string, span: Span): Expression[] {
    return lyingIn(this.assignments, span)
      .flatMap(({ targets, value }) => (value ? targets.flatMap(leavesOfTarget) : []))
      .flatMap((target) => (target.kind === "attribute" && target.name === name ? target.object : []));
  }

  private get expressions(): Expressions {
    return (this.foundExpressions ??= collectExpressions(this.module));
  }

  /** The functions, classes, lambdas and comprehensions in which the code at `span` runs, innermost first. */
  enclosing(span: Span): InnerScope[] {
    const { scopes } = this.expressions;
    const found: InnerScope[] = [];
    for (let entry = scopes[countBefore(scopes, span.start + 1) - 1]; entry; entry = entry.parent)
      if (runsIn(entry.node, span)) found.push(entry.node);
    return found;
  }

  /** The scopes in which a name at `span` is looked up, innermost first. What a class holds cannot see its names. */
  scopesAround(span: Span): ScopeNode[] {
    return [...this.enclosing(span).filter(({ kind }, depth) => kind !== "class" || depth === 0), this.module];
  }

  /** All the places that may give `name` the value that it has at `span`. */
  bindingsOf(name: string, span: Span): readonly Binding[] {
    for (const scope of this.scopesAround(span)) {
      const bindings = bindingsIn(scope).get(name);
      if (bindings) return bindings;
    }
    return [];
  }
}

export const indexOf = cachedByObject((module: Module) => new ModuleIndex(module));

/** A string's value, or the pieces between an f-string's fields. */
export function textsOf(node: StringLiteral): string[] {
  return node.kind === "constant" ? [node.value] : node.parts.filter((part) => typeof part === "string");
}

/** Those of one of the index's lists that lie in the span. */
export function lyingIn<Node extends Span>(nodes: readonly Node[], span: Span): Node[] {
  return nodes.slice(countBefore(nodes, span.start), countBefore(nodes, span.end)).filter(({ end }) => end <= span.end);
}

/** How many of the sorted spans start before the offset. */
function countBefore(spans: readonly Span[], offset: number): number {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((spans[middle] as Span).start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Decorators, defaults, bases and a comprehension's first iterable run in the scope outside. */
function runsIn(scope: InnerScope, span: Span): boolean {
  if (!spanContains(scope, span) || span.start === scope.start) return false;
  if (scope.kind === "comprehension") return !spanContains(scope.clauses[0]?.iterable ?? scope, span);
  return span.start >= (scope.kind === "lambda" ? scope.value.start : (scope.body[0]?.start ?? scope.end));
}

function collectExpressions({ body }: Module): Expressions {
  const found: Expressions = { calls: [], strings: [], scopes: [] };
  walk(body, (node) => {
    switch (node.kind) {
      case "expression":
        return !isDocstring(node);
      case "call":
        found.calls.push(node);
        break;
      case "fstring":
        found.strings.push(node);
        break;
      case "constant":
        if (typeof node.value === "string") found.strings.push(node as StringLiteral);
        break;
      case "function":
      case "class":
      case "lambda":
      case "comprehension": {
        let parent = lastOf(found.scopes);
        while (parent && !spanContains(parent, node)) parent = parent.parent;
        found.scopes.push({ file: node.file, start: node.start, end: node.end, node, parent });
        break;
      }
      default:
    }
    return true;
  });
  return found;
}
