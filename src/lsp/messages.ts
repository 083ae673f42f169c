// What passes between the thread that speaks the protocol and the one that analyses. All of it is plain data.
import type { Severity } from "../model/diagnostic.ts";
import type { UnsavedTexts } from "../project/files/unsaved.ts";
import type { Name } from "../queries/references/reference.ts";
import type { TextEdit } from "../text/edit.ts";
import type { Span } from "../text/source.ts";
import type { PackedReferences } from "./packed-references.ts";

/** The bundle of `worker/main.ts`, next to the command's. */
export const WORKER_ENTRY = "lsp-worker";

/** All that the editor has told. */
export interface EditorState {
  /** Counts its changes. */
  readonly version: number;
  readonly folders: readonly string[];
  readonly texts: UnsavedTexts;
}

export interface PlainFinding {
  /** Missing where a file could not be checked. */
  readonly rule: string | undefined;
  readonly severity: Severity;
  readonly span: Span;
  readonly message: string;
  readonly related: readonly { readonly span: Span; readonly message: string }[];
}

export interface OutlineCallback {
  readonly name: string;
  /** The whole definition, and the name in it. */
  readonly span: Span;
  readonly nameSpan: Span;
  readonly outputs: readonly string[];
  readonly parameters: readonly { readonly span: Span; readonly feed: string }[];
}

export interface OutlineNamespace extends PackedReferences {
  readonly paths: ReadonlySet<string>;
}

/** What navigation and completion need of an analysis. The protocol's thread keeps it, and answers while the next one runs. */
export interface Outline {
  readonly namespaces: readonly OutlineNamespace[];
  readonly callbacks: readonly OutlineCallback[];
  /** By `library.type`. */
  readonly properties: ReadonlyMap<string, readonly string[]>;
  readonly syntaxErrors: number;
}

export interface QuickFix {
  readonly title: string;
  readonly finding?: PlainFinding;
  readonly isPreferred?: boolean;
  /** Its edits, or the callback to move, which takes an analysis and so is worked out only when it is chosen. */
  readonly edits?: readonly TextEdit[];
  readonly moves?: string;
}

export interface Hint {
  /** It is empty. */
  readonly span: Span;
  readonly label: string;
  readonly of: "parameter" | "result";
}

export const TOKEN_TYPES = [
  "keyword",
  "string",
  "number",
  "regexp",
  "comment",
  "operator",
  "variable",
  "function",
  "property",
] as const;

export interface ScriptToken {
  readonly span: Span;
  readonly type: (typeof TOKEN_TYPES)[number];
}

/** What the worker is asked about a file, once it has caught up with the editor. */
export interface Questions {
  quickFixes(start: number, end: number): QuickFix[];
  move(callback: string): { readonly edits: readonly TextEdit[]; readonly requirements: readonly string[] };
  rename(name: Name, text: string): readonly TextEdit[];
  hints(): Hint[];
  tokens(): ScriptToken[];
  /** Of the parameter at that offset. */
  values(offset: number): string[];
  /** As a page. */
  graph(offset: number): string;
}

export interface Question {
  readonly id: number;
  readonly name: keyof Questions;
  readonly path: string;
  readonly args: readonly unknown[];
}

export type ToWorker = { readonly state: EditorState } | { readonly question: Question };

export type FromWorker =
  /** `findings` is missing where they have not changed. */
  | { readonly kind: "checked"; readonly version: number; readonly findings: readonly PlainFinding[] | undefined }
  /** By folder; `undefined` for an outline that has not changed. */
  | { readonly kind: "outlined"; readonly version: number; readonly outlines: ReadonlyMap<string, Outline | undefined> }
  | { readonly kind: "answer"; readonly id: number; readonly answer?: unknown; readonly error?: string }
  | { readonly kind: "problem"; readonly message: string };

/** A node of the syntax is a span too, and would bring its whole tree along. */
export function plainSpan({ file, start, end }: Span): Span {
  return { file, start, end };
}

export function plainEdit({ span, text }: TextEdit): TextEdit {
  return { span: plainSpan(span), text };
}
