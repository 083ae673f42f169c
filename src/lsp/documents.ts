import { posix } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  type Connection,
  type Location,
  NotebookCellKind,
  type NotebookDocument,
  NotebookDocuments,
  type Position,
  TextDocuments,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { sourceFile } from "../project/files/disk-host.ts";
import { nativePath, portablePath } from "../project/files/paths.ts";
import { BYTE_ORDER_MARK, type UnsavedTexts } from "../project/files/unsaved.ts";
import { lineStarts, positionAt } from "../text/position.ts";
import { shifted } from "../text/shift.ts";
import type { SourceFile, Span } from "../text/source.ts";

/** `undefined` for what is no file of this machine, such as an untitled document. */
export function pathOf(uri: string): string | undefined {
  try {
    return portablePath(fileURLToPath(uri), "/");
  } catch {
    return undefined;
  }
}

/** A file that the editor has open. */
interface OpenFile {
  /** What saving it would write. */
  readonly saved: string;
  /** The editor counts a byte order mark among the characters of the first line, and an analysis does not. */
  readonly markLength: number;
  /** As an analysis reads it; `undefined` for a notebook's JSON that is being edited by hand and is broken. */
  readonly file: SourceFile | undefined;
  /** Its one document, or those of a notebook's cells. */
  readonly documents: readonly (TextDocument | undefined)[];
  readonly hasCells: boolean;
}

function openFile(path: string, saved: string, documents: OpenFile["documents"], hasCells: boolean): OpenFile {
  const open = { saved, documents, hasCells, markLength: Number(saved.startsWith(BYTE_ORDER_MARK)) };
  try {
    return { ...open, file: sourceFile(path, posix.dirname(path), saved.slice(open.markLength)) };
  } catch {
    return { ...open, file: undefined };
  }
}

function lineAt(file: SourceFile, offset: number): number {
  return positionAt(file, offset).line - 1;
}

/** The editor's documents and notebooks, and the way between their positions and the spans of an analysis. */
export class Documents {
  private readonly texts = new TextDocuments(TextDocument);
  private readonly notebooks = new NotebookDocuments(TextDocument);
  private readonly open = new Map<string, OpenFile>();

  constructor(connection: Connection, onChange: () => void) {
    const set = (uri: string, make?: (path: string) => OpenFile): void => {
      const path = pathOf(uri);
      if (path === undefined) return;
      if (make) this.open.set(path, make(path));
      else this.open.delete(path);
      onChange();
    };
    const setNotebook = (notebook: NotebookDocument): void =>
      set(notebook.uri, (path) => this.openNotebook(path, notebook));
    this.texts.onDidChangeContent(({ document }) =>
      set(document.uri, (path) => openFile(path, document.getText(), [document], false)),
    );
    this.texts.onDidClose(({ document }) => set(document.uri));
    this.texts.onDidSave(onChange);
    this.notebooks.onDidOpen(setNotebook);
    this.notebooks.onDidChange(({ notebookDocument }) => setNotebook(notebookDocument));
    this.notebooks.onDidClose(({ uri }) => set(uri));
    this.texts.listen(connection);
    this.notebooks.listen(connection);
  }

  private openNotebook(path: string, { cells }: NotebookDocument): OpenFile {
    const documents = cells.map((cell) =>
      cell.kind === NotebookCellKind.Code ? this.notebooks.getCellTextDocument(cell) : undefined,
    );
    const json = documents.map((each) => ({
      cell_type: each?.languageId === "python" ? "code" : "raw",
      source: each?.getText() ?? "",
    }));
    return openFile(path, JSON.stringify({ cells: json }), documents, true);
  }

  get unsaved(): UnsavedTexts {
    return new Map(Array.from(this.open, ([path, { saved }]) => [path, saved]));
  }

  /** The version of each open document, by its address. */
  get versions(): Map<string, number> {
    const documents = [...this.open.values()].flatMap((each) => each.documents);
    return new Map(documents.flatMap((each) => (each ? [[each.uri, each.version] as const] : [])));
  }

  /** Of the file that a document is, or is a cell of. It is empty for what is no file. */
  pathAt(uri: string): string {
    return pathOf(this.notebooks.findNotebookDocumentForCell(uri)?.uri ?? uri) ?? "";
  }

  /** An empty span in the file as the editor has it. `otherwise` stands for a file that is not open. */
  spanAt(uri: string, { line, character }: Position, otherwise?: SourceFile): Span | undefined {
    const open = this.open.get(this.pathAt(uri));
    const file = open ? open.file : otherwise;
    const number = (open?.documents.findIndex((each) => each?.uri === uri) ?? -1) + 1;
    const cell = open?.hasCells ? file?.cells?.find((each) => each.number === number) : undefined;
    if (!file || (file.cells && !cell)) return undefined;
    const at = line + lineAt(file, cell?.start ?? 0);
    const [lineStart = file.text.length, next = file.text.length + 1] = [
      lineStarts(file)[at],
      lineStarts(file)[at + 1],
    ];
    const offset = Math.min(lineStart + Math.max(0, character - (line === 0 ? (open?.markLength ?? 0) : 0)), next - 1);
    return { file, start: offset, end: offset };
  }

  /** Whether the editor can show the span itself. A notebook's code has positions only in the documents of its cells. */
  canShow({ file }: Span): boolean {
    return !file.cells || this.open.get(file.path)?.hasCells === true;
  }

  /** Where a span of this or an earlier version is now; `undefined` when it was edited. */
  locate(given: Span): Location | undefined {
    const open = this.open.get(given.file.path);
    const fileUri = (!open?.hasCells && open?.documents[0]?.uri) || pathToFileURL(nativePath(given.file.path)).href;
    const top = { line: 0, character: 0 };
    if (!this.canShow(given) || given.file.text === "") return { uri: fileUri, range: { start: top, end: top } };
    const span = open?.file ? shifted(given, open.file) : given;
    if (!span) return undefined;
    const { file } = span;
    const cell = file.cells?.findLast(({ start }) => start <= span.start);
    const positionOf = (offset: number): Position => {
      const line = lineAt(file, offset);
      const character = offset - (lineStarts(file)[line] ?? 0) + (line === 0 ? (open?.markLength ?? 0) : 0);
      return { line: line - lineAt(file, cell?.start ?? 0), character };
    };
    const uri = cell ? open?.documents[cell.number - 1]?.uri : fileUri;
    return uri === undefined ? undefined : { uri, range: { start: positionOf(span.start), end: positionOf(span.end) } };
  }

  /** Where the span is, if it is in that document. It must be of the document's file. */
  rangeIn(uri: string, span: Span): Location["range"] | undefined {
    const location = this.canShow(span) ? this.locate(span) : undefined;
    return location && (!span.file.cells || location.uri === uri) ? location.range : undefined;
  }
}
