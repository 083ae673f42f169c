import type { SourceFile } from "../../text/source.ts";
import type { Location, ModuleFinder } from "../python/index/finder.ts";

/** The keyword comes first, so that the search can skip ahead to it. */
const IMPORT =
  /(?:from(?<=^[ \t]*from)[ \t]+(\.*)[ \t]*([\w.]*)[ \t]+import[ \t]*(\([^)]*\)|(?:\\\r?\n|[^\r\n#;])*)|import(?<=^[ \t]*import)[ \t]+([^\r\n#;]*))/gm;

function importedPaths(finder: ModuleFinder, file: SourceFile): Set<string> {
  const paths = new Set<string>();
  const folder = finder.folderOf(file.path);
  const follow = (start: Location | undefined, names: readonly string[]): Location | undefined => {
    let location = start;
    if (location?.file) paths.add(location.file);
    for (const name of names) {
      location = location && finder.childOf(location, name);
      if (location?.file) paths.add(location.file);
    }
    return location;
  };
  const absolute = (dotted: string): Location | undefined => {
    const [top = "", ...rest] = dotted.split(".");
    return follow(finder.find(top, finder.rootsFor(folder)), rest);
  };
  for (const [, dots, module = "", names = "", plain] of file.text.matchAll(IMPORT)) {
    if (plain !== undefined) for (const part of plain.split(",")) absolute(part.trim().split(/\s/)[0] ?? "");
    else {
      const parts = module.split(".").filter(Boolean);
      const source = dots ? follow(finder.packageAt(finder.folderOf(file.path, dots.length)), parts) : absolute(module);
      if (source?.folder !== undefined) for (const name of names.match(/\w+/g) ?? []) follow(source, [name]);
    }
  }
  return paths;
}

/** Who imports whom, read from the text alone. It only says where to start; the evaluator decides the rest. */
export class ImportGraph {
  private readonly imports = new Map<SourceFile, SourceFile[]>();
  private readonly importers = new Map<SourceFile, SourceFile[]>();

  constructor(finder: ModuleFinder, files: readonly SourceFile[]) {
    const byPath = new Map(files.map((file) => [file.path, file]));
    for (const file of files) this.importers.set(file, []);
    for (const file of files) {
      const imported = [...importedPaths(finder, file)].flatMap((path) =>
        path === file.path ? [] : (byPath.get(path) ?? []),
      );
      this.imports.set(file, imported);
      for (const other of imported) this.importers.get(other)?.push(file);
    }
  }

  isImported(file: SourceFile): boolean {
    return (this.importers.get(file)?.length ?? 0) > 0;
  }

  /** The files themselves, and all that import them, directly or not. */
  above(files: Iterable<SourceFile>): Set<SourceFile> {
    const found = new Set(files);
    for (const file of found) for (const importer of this.importers.get(file) ?? []) found.add(importer);
    return found;
  }

  /** Each file before those that it imports. Where they import each other, the one given earlier leads. */
  importersFirst(files: readonly SourceFile[]): SourceFile[] {
    const wanted = new Set(files);
    const seen = new Set<SourceFile>();
    const finished: SourceFile[] = [];
    for (const start of files) {
      const stack = [{ file: start, isDone: false }];
      for (let top = stack.pop(); top; top = stack.pop()) {
        if (top.isDone) finished.push(top.file);
        if (top.isDone || seen.has(top.file)) continue;
        seen.add(top.file);
        stack.push(
          { file: top.file, isDone: true },
          ...(this.imports.get(top.file) ?? []).map((file) => ({ file, isDone: false })),
        );
      }
    }
    return finished.filter((file) => wanted.has(file)).reverse();
  }
}
