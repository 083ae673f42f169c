import type { SourceFile, SourceHost, Span } from "../../../text/source.ts";
import type { Module } from "../syntax/nodes.ts";
import type { Binding } from "./bindings.ts";
import type { Location, ModuleFinder } from "./finder.ts";
import { indexOf, type ModuleIndex } from "./module-index.ts";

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

  /** The project's module that an import in `importer` names. `level` counts the dots of a relative import. */
  locate(importer: SourceFile, dotted: string, level = 0): Location | undefined {
    const { finder } = this;
    const names = dotted.split(".").filter(Boolean);
    const top = level > 0 ? undefined : (names.shift() ?? "");
    if (top !== undefined && (this.isLibrary(top) || this.isLibrary(dotted))) return undefined;
    const start =
      top === undefined
        ? finder.packageAt(finder.folderOf(importer.path, level))
        : finder.find(top, this.rootsFor(importer));
    return names.reduce((parent, name) => parent && finder.childOf(parent, name), start);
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
