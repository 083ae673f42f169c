import { type Binding, bindingsIn } from "../../../analyze/python/index/bindings.ts";
import { meaningOf, meaningOfBindings } from "../../../analyze/python/index/meaning.ts";
import type { ProjectIndex } from "../../../analyze/python/index/project-index.ts";
import type { NodeOf } from "../../../analyze/python/syntax/accessors.ts";
import type { Module } from "../../../analyze/python/syntax/nodes.ts";
import { childrenOf, type SyntaxNode, walk } from "../../../analyze/python/syntax/walk.ts";
import { cached, cachedByObject } from "../../../base/cached.ts";
import { addTo } from "../../../base/grouping.ts";
import { type SourceFile, type Span, spanContains } from "../../../text/source.ts";

export type Mention = NodeOf<"name" | "attribute">;

const outlineOf = cachedByObject(({ body }: Module) => {
  const parents = new Map<SyntaxNode, SyntaxNode>();
  const mentions = new Map<string, Mention[]>();
  walk(body, (node) => {
    if (node.kind === "name" || node.kind === "attribute") addTo(mentions, node.name, node);
    for (const child of childrenOf(node)) parents.set(child, node);
  });
  return { parents, mentions };
});

/** Finds where a variable may be read, in some files. Where it cannot tell two of one name apart, it gives both. */
export class Variables {
  /** The names and attributes of that name. */
  readonly mentionsOf = cached((name): readonly Mention[] => this.files.flatMap((file) => this.mentionsIn(file, name)));
  private readonly known = new Map<readonly Binding[], readonly Mention[]>();
  private readonly aliases = new Map<string, { readonly file: SourceFile; readonly alias: string }[]>();

  constructor(
    readonly index: ProjectIndex,
    readonly files: readonly SourceFile[],
  ) {
    for (const file of files)
      for (const { names } of index.of(file).imports)
        for (const { name, alias } of names) if (alias) addTo(this.aliases, name, { file, alias });
  }

  parentOf(node: SyntaxNode): SyntaxNode | undefined {
    return outlineOf(this.index.parse(node.file)).parents.get(node);
  }

  private mentionsIn(file: SourceFile, name: string): readonly Mention[] {
    return outlineOf(this.index.parse(file)).mentions.get(name) ?? [];
  }

  /** The innermost function or lambda whose body holds the span. */
  functionAround(span: Span): NodeOf<"function" | "lambda"> | undefined {
    const scopes = this.index.of(span.file).enclosing(span);
    return scopes.find((scope) => scope.kind === "function" || scope.kind === "lambda");
  }

  /** Whether only one function or comprehension can see the variable that `name` is at `span`. */
  isLocal(name: string, span: Span): boolean {
    const scopes = this.index.of(span.file).scopesAround(span);
    const scope = scopes.find((each) => bindingsIn(each).has(name));
    if (!scope || !("kind" in scope) || scope.kind === "class") return false;
    return !this.index.bindingsOf(name, span).some(({ node }) => node.kind === "global" || node.kind === "nonlocal");
  }

  /** The mentions of the variable that `name` is at `span`. */
  ofName(name: string, span: Span): readonly Mention[] {
    const variable = this.index.bindingsOf(name, span);
    const mentions = this.known.get(variable) ?? this.search(name, span, variable);
    this.known.set(variable, mentions);
    return mentions;
  }

  private search(name: string, span: Span, variable: readonly Binding[]): readonly Mention[] {
    const { index } = this;
    const isSame = (node: Mention): boolean => node.kind === "name" && index.bindingsOf(name, node) === variable;
    if (this.isLocal(name, span)) {
      const outermost = index.of(span.file).enclosing(span).at(-1) ?? span;
      return this.mentionsIn(span.file, name).filter((node) => spanContains(outermost, node) && isSame(node));
    }
    const own = meaningOfBindings(index, variable);
    const imported = (this.aliases.get(name) ?? []).flatMap(({ file, alias }) => this.mentionsIn(file, alias));
    return [...this.mentionsOf(name), ...imported].filter((node) => {
      if (isSame(node)) return true;
      if (node.kind === "name" && this.isLocal(node.name, node) && !this.isImported(node)) return false;
      const meaning = meaningOf(index, node);
      if (!meaning || !("node" in meaning)) return meaning?.kind !== "module" && !this.isForeign(node);
      return !own || !("node" in own) || own.node === meaning.node;
    });
  }

  ofParameter(callee: NodeOf<"function" | "lambda">, name: string): readonly Mention[] {
    const body = callee.kind === "lambda" ? callee.value : callee.body[0];
    return body ? this.ofName(name, body) : [];
  }

  /** The attributes of that name, on any object of the project. */
  readonly ofAttribute = cached((name): readonly Mention[] =>
    this.mentionsOf(name).filter((node) => node.kind === "attribute" && !this.isForeign(node)),
  );

  private isImported(node: Mention): boolean {
    return this.index.bindingsOf(node.name, node).some(({ kind }) => kind === "import");
  }

  /** A module that cannot be located may still be the project's, on a path that the app adds. */
  private isForeign(node: Mention): boolean {
    const meaning = meaningOf(this.index, node);
    return meaning?.kind === "external" && this.index.isLibrary(meaning.name.replace(/\..*/, ""));
  }
}
