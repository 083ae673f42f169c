import type { TextEdit } from "../../text/edit.ts";
import { type SourceFile, type Span, spanContains } from "../../text/source.ts";

/** The lines that start within `span` move by `indent`. */
export interface Shift {
  readonly span: Span;
  readonly indent: string;
  readonly direction: "in" | "out";
}

/** `from MODULE import NAME`, or `import MODULE` without a name. */
export interface ImportNeed {
  readonly file: SourceFile;
  readonly module: string;
  readonly name: string | undefined;
  readonly alias: string | undefined;
}

/** Changes to several files that are not made yet. New text ends its lines with `\n`. */
export class Draft {
  readonly edits: TextEdit[] = [];
  readonly shifts: Shift[] = [];
  readonly imports: ImportNeed[] = [];
  /** Functions that are deleted if the edits leave no use of them. */
  readonly retired: { readonly file: SourceFile; readonly name: string }[] = [];
  /** Handlers of several actions, which become one for each if the edits leave them doing nothing in common. */
  readonly split: { readonly file: SourceFile; readonly name: string }[] = [];

  replace({ file, start, end }: Span, text: string): void {
    this.edits.push({ span: { file, start, end }, text });
  }

  insert(file: SourceFile, offset: number, text: string): void {
    this.replace({ file, start: offset, end: offset }, text);
  }

  /** Goes before whatever else is inserted at that offset. */
  insertOpening(file: SourceFile, offset: number, text: string): void {
    this.edits.unshift({ span: { file, start: offset, end: offset }, text });
  }

  remove(file: SourceFile, start: number, end: number): void {
    if (start < end) this.replace({ file, start, end }, "");
  }

  /** Whether an edit replaces all of the span. */
  covers(span: Span): boolean {
    return this.edits.some((edit) => spanContains(edit.span, span));
  }

  /** Whether an edit changes any of the span. */
  touches(span: Span): boolean {
    return this.edits.some(
      ({ span: { file, start, end } }) => file === span.file && start < span.end && span.start < end,
    );
  }

  absorb(other: Draft): void {
    this.edits.push(...other.edits);
    this.shifts.push(...other.shifts);
    this.imports.push(...other.imports);
    this.retired.push(...other.retired);
    this.split.push(...other.split);
  }
}
