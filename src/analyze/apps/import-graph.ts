import { posix } from "node:path";
import { cachedByObject } from "../../base/cached.ts";
import { addTo } from "../../base/grouping.ts";
import { isWithin } from "../../text/paths.ts";
import type { SourceFile } from "../../text/source.ts";
import type { ProjectIndex } from "../python/index/project-index.ts";

/** Every import statement, and whatever else looks like one. */
const IMPORT_LIKE = /\b(?:from|import)\b(?:\((?:#.*|[^)#]+)*|\\\r?\n?|[^\r\n#(\\]+)*/g;

/** For each word, the files that may name it in an import. `.` stands for a relative import. */
function filesByImportedWord(files: readonly SourceFile[]): Map<string, SourceFile[]> {
  const byWord = new Map<string, SourceFile[]>();
  for (const file of files) {
    const text = file.text.match(IMPORT_LIKE)?.join(" ") ?? "";
    for (const word of new Set(text.match(/[\w\u0080-\uffff]+|(?<=from[\s\\]*)\./g))) addTo(byWord, word, file);
  }
  return byWord;
}

/** Who imports whom. A file is parsed only if its text may import one that is asked about. */
export class ImportGraph {
  private byWord: ReadonlyMap<string, readonly SourceFile[]> | undefined;
  private readonly importsOf = cachedByObject((file: SourceFile) => this.index.filesImportedBy(file));
  private readonly importersOf = cachedByObject((file: SourceFile) =>
    this.candidatesFor(file).filter((other) => other !== file && this.importsOf(other).has(file)),
  );

  constructor(
    private readonly index: ProjectIndex,
    private readonly files: readonly SourceFile[],
  ) {}

  private candidatesFor({ path }: SourceFile): readonly SourceFile[] {
    const byWord = (this.byWord ??= filesByImportedWord(this.files));
    if (!path.endsWith("/__init__.py")) return byWord.get(posix.basename(path, ".py")) ?? [];
    const folder = posix.dirname(path);
    const members = byWord.get(".")?.filter((other) => isWithin(folder, other.path)) ?? [];
    return [...new Set([...(byWord.get(posix.basename(folder)) ?? []), ...members])];
  }

  isImported(file: SourceFile): boolean {
    return this.importersOf(file).length > 0;
  }

  /** The files themselves, and all that import them, directly or through others that are not `excluded`. */
  above(files: Iterable<SourceFile>, excluded?: ReadonlySet<SourceFile>): Set<SourceFile> {
    const found = new Set(files);
    for (const file of found)
      for (const importer of this.importersOf(file)) if (!excluded?.has(importer)) found.add(importer);
    return found;
  }

  /** Each file before those that it imports. Where they import each other, the one given earlier leads. */
  importersFirst(files: readonly SourceFile[]): SourceFile[] {
    const wanted = new Set(files);
    const between = this.above(files);
    const seen = new Set<SourceFile>();
    const finished: SourceFile[] = [];
    for (const start of files) {
      const stack = [{ file: start, isDone: false }];
      for (let top = stack.pop(); top; top = stack.pop()) {
        if (top.isDone) finished.push(top.file);
        if (top.isDone || seen.has(top.file)) continue;
        seen.add(top.file);
        stack.push({ file: top.file, isDone: true });
        for (const file of this.importsOf(top.file)) if (between.has(file)) stack.push({ file, isDone: false });
      }
    }
    return finished.filter((file) => wanted.has(file)).reverse();
  }
}
