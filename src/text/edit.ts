import type { SourceFile, SourceHost, Span } from "./source.ts";

export interface TextEdit {
  readonly span: Span;
  readonly text: string;
}

/** A file as it was read, and the text that it should have. */
export interface FileChange {
  readonly file: SourceFile;
  readonly text: string;
}

/** The file after edits that do not overlap. Insertions at one offset keep their order. */
export function applyEdits(file: SourceFile, edits: readonly TextEdit[]): SourceFile {
  const sorted = edits.toSorted((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
  let text = "";
  let done = 0;
  for (const edit of sorted) {
    if (edit.span.start < done) throw new Error(`edits overlap in ${file.name}`);
    text += file.text.slice(done, edit.span.start) + edit.text;
    done = edit.span.end;
  }
  const cells = file.cells?.map(({ number, start }) => {
    const earlier = sorted.filter(({ span }) => span.start < start);
    return {
      number,
      start: earlier.reduce((at, edit) => at + edit.text.length - edit.span.end + edit.span.start, start),
    };
  });
  return { ...file, text: text + file.text.slice(done), ...(cells && { cells }) };
}

/** The project as it would be with those files in place of the ones at their paths. */
export function withFiles(host: SourceHost, files: Iterable<SourceFile>): SourceHost {
  const byPath = new Map(Array.from(files, (file) => [file.path, file]));
  return { ...host, read: (path) => byPath.get(path) ?? host.read(path) };
}
