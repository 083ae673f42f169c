import type { Project } from "../../analyze/project.ts";
import { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { blocksOf, type NodeOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression, FunctionDefinition, Statement } from "../../analyze/python/syntax/nodes.ts";
import { childrenOf, type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import { cachedByObject } from "../../base/cached.ts";
import type { App } from "../../model/app.ts";
import { type SourceFile, type Span, textOf } from "../../text/source.ts";

/** The syntax of a project's files, with the way up from each node. */
export class Code extends ProjectIndex {
  readonly files: readonly SourceFile[];
  private readonly rootsOfApps = cachedByObject((importer: SourceFile): readonly string[] => {
    const ranWith = this.apps.flatMap(({ files }) => (files.includes(importer) ? files : []));
    const folders = new Set([importer, ...ranWith].map(({ path }) => this.finder.folderOf(path)));
    return [...new Set([...[...folders].flatMap((folder) => this.finder.rootsFor(folder)), ...this.allRoots])];
  });
  private readonly allRoots: ReadonlySet<string>;
  private readonly parentsIn = cachedByObject((file: SourceFile): ReadonlyMap<SyntaxNode, SyntaxNode> => {
    const parents = new Map<SyntaxNode, SyntaxNode>();
    walk(this.parse(file).body, (parent) => {
      for (const child of childrenOf(parent)) parents.set(child, parent);
    });
    return parents;
  });

  constructor(
    { host, index }: Project,
    private readonly apps: readonly App[],
  ) {
    super(index);
    const ran = apps.flatMap((app) => app.files);
    this.files = [...new Set([...host.pythonFiles.flatMap((path) => host.read(path) ?? []), ...ran])];
    this.allRoots = new Set(ran.flatMap(({ path }) => this.finder.rootsFor(this.finder.folderOf(path))));
  }

  /** The nodes that pass the test. Only the files that hold `text` are parsed. */
  nodesMentioning(text: string, test: (node: SyntaxNode) => boolean, files = this.files): SyntaxNode[] {
    const found: SyntaxNode[] = [];
    for (const file of files.filter((each) => each.text.includes(text)))
      walk(this.parse(file).body, (node) => void (test(node) && found.push(node)));
    return found;
  }

  /** As `nodesMentioning`, in the files that the app runs and in those that import it, as a WSGI module does. */
  nodesAround({ files, entry, span }: App, text: string, test: (node: SyntaxNode) => boolean): SyntaxNode[] {
    const importsApp = (file: SourceFile): boolean =>
      [...this.filesImportedBy(file)].some((imported) => imported === entry || imported === span.file);
    const around = this.files.filter((file) => file.text.includes(text) && (files.includes(file) || importsApp(file)));
    return this.nodesMentioning(text, test, around);
  }

  parentOf(node: SyntaxNode): SyntaxNode | undefined {
    return this.parentsIn(node.file).get(node);
  }

  /** Innermost first, without the node itself. */
  ancestorsOf(node: SyntaxNode): SyntaxNode[] {
    const ancestors: SyntaxNode[] = [];
    for (let parent = this.parentOf(node); parent; parent = this.parentOf(parent)) ancestors.push(parent);
    return ancestors;
  }

  /** The function whose body holds the node. */
  functionAround(node: SyntaxNode): FunctionDefinition | undefined {
    return this.ancestorsOf(node).find(
      (each): each is FunctionDefinition => each.kind === "function" && node.start >= each.header.end,
    );
  }

  /** The text of the function that holds the node, else of its file. */
  scopeTextAround(node: SyntaxNode): string {
    const scope = this.functionAround(node);
    return scope ? textOf(scope) : node.file.text;
  }

  /** The innermost statement that holds the span. */
  statementAround(span: Span): Statement | undefined {
    return this.pathTo(span).findLast((node): node is Statement => this.blockOf(node).length > 0);
  }

  /** The statements that a statement stands among; empty for an expression. */
  blockOf(node: SyntaxNode): readonly Statement[] {
    const parent = this.parentOf(node);
    const blocks = parent ? blocksOf(parent) : [this.parse(node.file).body];
    return blocks.find((block) => block.includes(node as Statement)) ?? [];
  }

  /** The f-string in whose braces the node stands. */
  formattedStringAround(node: Expression): NodeOf<"fstring"> | undefined {
    return this.ancestorsOf(node).find((each) => each.kind === "fstring");
  }

  /** An app may have edited `sys.path`, so a module may also lie wherever one that it ran does. */
  protected override rootsFor(importer: SourceFile): readonly string[] {
    return this.rootsOfApps(importer);
  }
}

/** All Python files of the project, and those outside it that these apps run. */
export function codeOf(project: Project, apps: readonly App[]): Code {
  return new Code(project, apps);
}
