export interface SourceFile {
  /** Absolute, with `/`. A Windows drive is written `/C:/...`, so that POSIX path functions work everywhere. */
  readonly path: string;
  /** The path as users see it: relative to the working directory, with `/`. */
  readonly name: string;
  /** Decoded, without a BOM, with the line ends as they were saved. */
  readonly text: string;
  /** For a notebook, `text` is its code cells joined, and this says where each one starts. */
  readonly cells?: readonly NotebookCell[];
}

export interface NotebookCell {
  /** Counts from 1, over all cells of the notebook. */
  readonly number: number;
  readonly start: number;
}

/** A stretch of a file, in UTF-16 offsets into its `text`. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

export interface FolderEntry {
  readonly name: string;
  readonly isFolder: boolean;
}

/** All that the analysis knows of the file system. Paths are written like `SourceFile.path`. */
export interface SourceHost {
  /** The project's folder. */
  readonly root: string;
  /** The Python files and notebooks in which to look for apps, sorted. */
  readonly pythonFiles: readonly string[];
  /** Any text file, as the same object on every call; `undefined` when it is missing or cannot be read. */
  read(path: string): SourceFile | undefined;
  /** A folder's entries by name, ignored ones too; empty when there is no such folder. */
  list(folder: string): readonly FolderEntry[];
}

export function textOf(span: Span): string {
  return span.file.text.slice(span.start, span.end);
}

export function sameSpan(a: Span, b: Span): boolean {
  return a.file === b.file && a.start === b.start && a.end === b.end;
}

export function spanContains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

export function spanKey(span: Span): string {
  return `${span.file.path}:${span.start}:${span.end}`;
}

export function compareSpans(a: Span, b: Span): number {
  if (a.file !== b.file && a.file.name !== b.file.name) return a.file.name < b.file.name ? -1 : 1;
  return a.start - b.start || a.end - b.end;
}

export function isPythonPath(path: string): boolean {
  return /\.(pyw?|ipynb)$/.test(path);
}
