import type { SourceFile, SourceHost } from "../../text/source.ts";
import type { AnalyzeOptions } from "../options.ts";
import { ModuleFinder } from "./index/finder.ts";
import { ProjectIndex } from "./index/project-index.ts";
import type { Library, ModuleModel } from "./library.ts";
import { CodeUse } from "./runs/code-use.ts";
import { standardLibrary } from "./stdlib/index.ts";
import type { FunctionDefinition, Lambda, Module } from "./syntax/nodes.ts";
import type { Parser } from "./syntax/parser.ts";

const MODEL_FOLDER = "/<model>/";

/** What all the processes of one analysis share. */
export class Codebase {
  readonly finder: ModuleFinder;
  readonly index: ProjectIndex;
  readonly models = new Map<string, ModuleModel>();
  /** The functions that some process has run. */
  readonly executed = new Set<FunctionDefinition | Lambda>();
  readonly startup = new CodeUse();
  private readonly announced = new Set<SourceFile>();
  private readonly modelFiles = new Map<string, SourceFile>();

  constructor(
    readonly host: SourceHost,
    readonly parser: Parser,
    readonly libraries: readonly Library[],
    readonly options: AnalyzeOptions = {},
  ) {
    this.finder = new ModuleFinder(host, options.sourceRoots ?? []);
    this.index = new ProjectIndex({
      host,
      finder: this.finder,
      parse: (file) => this.parse(file),
      isLibrary: (dotted) => this.models.has(dotted),
    });
    for (const library of [standardLibrary, ...libraries]) {
      for (const [name, model] of Object.entries(library.modules)) this.models.set(name, model);
    }
  }

  parse(file: SourceFile): Module {
    if (!this.announced.has(file) && !this.isModel(file)) this.options.onProgress?.(file);
    this.announced.add(file);
    return this.parser.parse(file);
  }

  modelFile(name: string, text: string): SourceFile {
    const file = this.modelFiles.get(name) ?? { path: `${MODEL_FOLDER}${name}.py`, name, text };
    this.modelFiles.set(name, file);
    return file;
  }

  /** Whether the file is the source of a module inside a library that has a model. */
  isReplacedByModel(path: string): boolean {
    const name = this.finder.nameOf(path);
    return name.includes(".") && this.models.has(name);
  }

  /** Whether the file is a library's model, and so no place to show to users. */
  isModel(file: SourceFile): boolean {
    return file.path.startsWith(MODEL_FOLDER);
  }
}
