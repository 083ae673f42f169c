import type { TextEdit } from "../text/edit.ts";
import type { Span } from "../text/source.ts";

export type Severity = "error" | "warning" | "hint";

export interface RelatedPlace {
  readonly span: Span;
  readonly message: string;
}

export interface Fix {
  /** An imperative, such as "Call `run`". */
  readonly title: string;
  /** An unsafe fix may change what the app does. */
  readonly safe: boolean;
  readonly edits: readonly TextEdit[];
}

/** What a rule reports. Texts are plain, with names in backticks; each format escapes them. */
export interface Finding {
  readonly span: Span;
  /** What is wrong, in one sentence that can stand alone. */
  readonly message: string;
  /** What will happen at run time. */
  readonly consequence: string;
  /** How to fix it. */
  readonly help: string;
  /** The ids, callbacks or actions involved. Baselines are keyed on these, so they hold no line numbers. */
  readonly names: readonly string[];
  /** Set where this finding is less certain than the rule's own level. */
  readonly severity?: Severity;
  readonly related?: readonly RelatedPlace[];
  readonly fix?: Fix;
  /** The findings of a rule that have the same cause and level are shown as one, which lists every place. */
  readonly cause?: string;
}

export interface Diagnostic extends Finding {
  readonly rule: string;
  readonly severity: Severity;
  readonly related: readonly RelatedPlace[];
  /** The apps that have it, as indexes into `Project.apps`; missing when it concerns the project. */
  readonly apps?: ReadonlySet<number>;
  /** Where it stands for several findings of one cause: each of them, its own first. */
  readonly parts?: readonly Diagnostic[];
}

/** One finding for each place, as baselines, fixes and graphs need them. */
export function unmerged(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.flatMap((diagnostic) => diagnostic.parts ?? diagnostic);
}

/** A part of the run that could not be done. It gives exit 2 and hides nothing else. */
export interface Failure {
  /** As `SourceFile.name`. */
  readonly file: string | undefined;
  readonly message: string;
}
