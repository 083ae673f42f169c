import type { App, UncheckedCode } from "../model/app.ts";
import type { Scenarios } from "../model/behaviour.ts";
import type { Failure } from "../model/diagnostic.ts";
import type { SourceFile, SourceHost, Span } from "../text/source.ts";
import type { ProjectIndex } from "./python/index/project-index.ts";
import type { Module } from "./python/syntax/nodes.ts";

export interface Project {
  readonly apps: readonly App[];
  /** How many Python files were found. */
  readonly fileCount: number;
  /** The files that an app reaches or that import Dash. */
  readonly dashFiles: readonly SourceFile[];
  /** Of those files. */
  readonly syntaxErrors: readonly { readonly span: Span; readonly message: string }[];
  readonly unchecked: UncheckedCode;
  readonly failures: readonly Failure[];
  readonly scenarios: Scenarios;
  readonly host: SourceHost;
  /** What the source says without being run: scopes, bindings, imports, calls and strings. */
  readonly index: ProjectIndex;
  /** The syntax that the spans of the model lie in. */
  parse(file: SourceFile): Module;
}
