import type { Call, Expression, Statement } from "./nodes.ts";
import { type SyntaxNode, walk } from "./walk.ts";

export type NodeOf<Kind extends SyntaxNode["kind"]> = SyntaxNode & { readonly kind: Kind };

/** The lists of statements directly inside a statement. */
export function blocksOf(node: SyntaxNode): (readonly Statement[])[] {
  switch (node.kind) {
    case "function":
    case "class":
    case "with":
      return [node.body];
    case "if":
    case "for":
    case "while":
      return [node.body, node.otherwise];
    case "try":
      return [node.body, ...node.handlers.map(({ body }) => body), node.otherwise, node.finally];
    case "match":
      return node.cases.map(({ body }) => body);
    default:
      return [];
  }
}

/** The nodes of one kind, in source order. */
export function findAll<Kind extends SyntaxNode["kind"]>(nodes: readonly SyntaxNode[], kind: Kind): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  walk(nodes, (node) => {
    if (node.kind === kind) found.push(node as NodeOf<Kind>);
  });
  return found;
}

export function stringOf(node: SyntaxNode | undefined): string | undefined {
  return node?.kind === "constant" && typeof node.value === "string" ? node.value : undefined;
}

export function isDocstring(statement: Statement): boolean {
  return statement.kind === "expression" && stringOf(statement.value) !== undefined;
}

/** The first statement of a body after its docstring. */
export function firstAfterDocstring(body: readonly Statement[]): Statement | undefined {
  return body.find((statement, index) => index > 0 || !isDocstring(statement));
}

export function keywordOf({ keywords }: Call, name: string): Expression | undefined {
  return keywords.find((keyword) => keyword.name === name)?.value;
}

/** What a statement assigns to or deletes. */
export function targetsOf(node: SyntaxNode | undefined): readonly Expression[] {
  if (node?.kind === "augmented") return [node.target];
  return node?.kind === "assign" || node?.kind === "delete" ? node.targets : [];
}

/** The statements of these kinds at any depth, in source order. Quicker than `findAll`, as it skips all expressions. */
export function findStatements<Kind extends Statement["kind"]>(
  body: readonly Statement[],
  ...kinds: Kind[]
): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  const search = (block: readonly Statement[]): void => {
    for (const node of block) {
      if (kinds.includes(node.kind as Kind)) found.push(node as NodeOf<Kind>);
      blocksOf(node).forEach(search);
    }
  };
  search(body);
  return found;
}

/** The last name of `a` or `a.b.c`. */
export function lastNameOf(node: SyntaxNode | undefined): string | undefined {
  return node?.kind === "name" || node?.kind === "attribute" ? node.name : undefined;
}

/** The same for two pieces of code that differ only in layout, quotes and comments. */
export function syntaxKey(node: SyntaxNode): string {
  return JSON.stringify(node, (key, value: unknown) => (["file", "start", "end"].includes(key) ? undefined : value));
}
