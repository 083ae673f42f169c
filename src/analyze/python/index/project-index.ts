import { lastOf } from "../../../base/last.ts";
import { sameSpan, type SourceFile, type SourceHost, type Span, spanContains } from "../../../text/source.ts";
import { lastNameOf, type NodeOf } from "../syntax/accessors.ts";
import type { Module } from "../syntax/nodes.ts";
import { childrenOf, type SyntaxNode } from "../syntax/walk.ts";
import type { Binding } from "./bindings.ts";
import type { Location, ModuleFinder } from "./finder.ts";
import { indexOf, lyingIn, type ModuleIndex, textsOf } from "./module-index.ts";

/** What an index is made from. */
export interface Sources {
  readonly host: SourceHost;
  readonly finder: ModuleFinder;
  readonly parse: (file: SourceFile) => Module;
  /** Whether the module of this dotted name is a known library's, which a project's file of that name does not hide. */
  readonly isLibrary: (dotted: string) => boolean;
}

/** What a project's source says without being run. A file is parsed only when it is asked about. */
export class ProjectIndex implements Sources {
  readonly host: SourceHost;
  readonly finder: ModuleFinder;
  readonly parse: (file: SourceFile) => Module;
  readonly isLibrary: (dotted: string) => boolean;

  constructor({ host, finder, parse, isLibrary }: Sources) {
    this.host = host;
    this.finder = finder;
    this.parse = parse;
    this.isLibrary = isLibrary;
  }

  of(file: SourceFile): ModuleIndex {
    return indexOf(this.parse(file));
  }

  /** All the places that may give `name` the value that it has at `span`. */
  bindingsOf(name: string, span: Span): readonly Binding[] {
    return this.of(span.file).bindingsOf(name, span);
  }

  /** The nodes that hold a span, outermost first. */
  pathTo(span: Span): SyntaxNode[] {
    const path: SyntaxNode[] = [];
    let nodes: readonly SyntaxNode[] = this.parse(span.file).body;
    for (let next; (next = nodes.find((node) => spanContains(node, span))); nodes = childrenOf(next)) path.push(next);
    return path;
  }

  nodeAt<Kind extends SyntaxNode["kind"]>(span: Span, kind: Kind): NodeOf<Kind> | undefined {
    return this.pathTo(span).find((node): node is NodeOf<Kind> => node.kind === kind && sameSpan(node, span));
  }

  /** The last name of what the call at this span calls: `b` for `a.b()`. */
  calledAt(span: Span): string | undefined {
    return lastNameOf(this.nodeAt(span, "call")?.callee);
  }

  /** The values of the string literals within a span. */
  stringsIn(span: Span): string[] {
    return lyingIn(this.of(span.file).strings, span).flatMap(textsOf);
  }

  /** The project's module that an import in `importer` names. `level` counts the dots of a relative import. */
  locate(importer: SourceFile, dotted: string, level = 0): Location | undefined {
    return lastOf(this.wayTo(importer, dotted, level));
  }

  /** The files that a file's imports may run, wherever in it they stand. */
  filesImportedBy(importer: SourceFile): Set<SourceFile> {
    const locations = this.of(importer).imports.flatMap((node) => {
      if (node.kind === "import") return node.names.flatMap(({ name }) => this.wayTo(importer, name, 0));
      const way = this.wayTo(importer, node.module, node.level);
      const source = lastOf(way);
      return source ? [...way, ...node.names.map(({ name }) => this.finder.childOf(source, name))] : way;
    });
    return new Set(locations.flatMap((location) => this.fileAt(location) ?? []));
  }

  /** The packages that an import goes through, and last its module. */
  private wayTo(importer: SourceFile, dotted: string, level: number): (Location | undefined)[] {
    const { finder } = this;
    const names = dotted.split(".").filter(Boolean);
    const top = level > 0 ? undefined : (names.shift() ?? "");
    if (top !== undefined && (this.isLibrary(top) || this.isLibrary(dotted))) return [];
    let location =
      top === undefined
        ? finder.packageAt(finder.folderOf(importer.path, level))
        : finder.find(top, this.rootsFor(importer), names.length > 0);
    return [location, ...names.map((name) => (location &&= finder.childOf(location, name)))];
  }

  /** `undefined` for a package without `__init__.py`. */
  fileAt(location: Location | undefined): SourceFile | undefined {
    return location?.file === undefined ? undefined : this.host.read(location.file);
  }

  /** The folders in which an absolute import looks. */
  protected rootsFor(importer: SourceFile): readonly string[] {
    return this.finder.rootsFor(this.finder.folderOf(importer.path));
  }
}
