import type { SourceFile, SourceHost } from "../../base/source.ts";
import { ModuleFinder } from "./imports/finder.ts";
import type { Library, ModuleModel } from "./library.ts";
import { standardLibrary } from "./stdlib/index.ts";
import type { FunctionDefinition, Lambda } from "./syntax/nodes.ts";
import type { PythonParser } from "./syntax/parser.ts";

const MODEL_FOLDER = "/<model>/";

/** What all the processes of one analysis share. */
export class Workspace {
  readonly finder: ModuleFinder;
  readonly models = new Map<string, ModuleModel>();
  /** The functions that some process has run. */
  readonly executed = new Set<FunctionDefinition | Lambda>();
  private readonly modelFiles = new Map<string, SourceFile>();

  constructor(
    readonly host: SourceHost,
    readonly parser: PythonParser,
    readonly libraries: readonly Library[],
    sourceRoots: readonly string[] = [],
  ) {
    this.finder = new ModuleFinder(host, sourceRoots);
    for (const library of [standardLibrary, ...libraries]) {
      for (const [name, model] of Object.entries(library.modules)) this.models.set(name, model);
    }
  }

  modelFile(name: string, text: string): SourceFile {
    const file = this.modelFiles.get(name) ?? { path: `${MODEL_FOLDER}${name}.py`, name, text };
    this.modelFiles.set(name, file);
    return file;
  }

  /** Whether the file is a library's model, and so no place to show to users. */
  isModel(file: SourceFile): boolean {
    return file.path.startsWith(MODEL_FOLDER);
  }
}
