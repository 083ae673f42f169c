import {
  type CodeAction,
  CodeActionKind,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  type TextDocumentPositionParams,
  type TextEdit as ProtocolEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { addTo } from "../../base/grouping.ts";
import { type Name, namesIn } from "../../queries/references/reference.ts";
import type { TextEdit } from "../../text/edit.ts";
import type { Span } from "../../text/source.ts";
import { type Context, tell } from "../context.ts";
import { diagnosticOf } from "./diagnostics.ts";
import { cursorAt, lookUp, namespacesAt, referencesUnder } from "./lookup.ts";

interface MoveData {
  readonly path: string;
  readonly callback: string;
}

function failure(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function workspaceEdit({ documents, capabilities }: Context, edits: readonly TextEdit[]): WorkspaceEdit {
  const byUri = new Map<string, ProtocolEdit[]>();
  for (const { span, text } of edits) {
    const location = documents.canShow(span) ? documents.locate(span) : undefined;
    if (!location)
      throw failure(`this changes the notebook ${span.file.name}. Open its cells first, or use the command line.`);
    addTo(byUri, location.uri, { range: location.range, newText: text });
  }
  if (!capabilities.workspace?.workspaceEdit?.documentChanges) return { changes: Object.fromEntries(byUri) };
  const { versions } = documents;
  return {
    documentChanges: Array.from(byUri, ([uri, own]) => ({
      textDocument: { uri, version: versions.get(uri) ?? null },
      edits: own,
    })),
  };
}

/** Edits are worked out for one state of all files, and fit no other. */
async function unlessEdited<Result>({ documents }: Context, work: () => Promise<Result>): Promise<Result> {
  const before = documents.unsaved;
  const result = await work();
  const after = documents.unsaved;
  if ([...before].every(([path, text]) => (after.get(path) ?? text) === text)) return result;
  throw new ResponseError(LSPErrorCodes.ContentModified, "a file was edited meanwhile.");
}

/** The name whose text the cursor is in, or else the string id, the `type` or the action that its expression gives. */
async function nameAt(
  context: Context,
  params: TextDocumentPositionParams,
): Promise<{ name: Name; span: Span } | undefined> {
  await context.analysis.until("outlined");
  const cursor = await cursorAt(context, params);
  if (!cursor) return undefined;
  const spelt = namespacesAt(cursor.outline, cursor.span.file.path)
    .flatMap((namespace) => referencesUnder(namespace, cursor.span))
    .filter(({ role }) => role === "spelling");
  const named = spelt.length > 0 ? spelt : lookUp(cursor).named;
  const names = named.flatMap(namesIn).filter(({ key = "type" }) => spelt.length > 0 || key === "type");
  const [name, first] = [names[0], named[0]];
  if (!first || first.kind === "page" || first.kind === "function") return undefined;
  if (!name || new Set(names.map(({ text }) => text)).size > 1)
    throw failure("cannot rename this: it is computed. Rename it where its text is written.");
  return { name, span: first.span };
}

/** Quick fixes and renaming. */
export function serveEdits(context: Context): void {
  const { connection, documents, analysis } = context;

  async function withMove(action: CodeAction, { path, callback }: MoveData): Promise<[CodeAction, readonly string[]]> {
    const moved = await unlessEdited(context, () => analysis.ask("move", path, callback));
    return [{ ...action, edit: workspaceEdit(context, moved?.edits ?? []) }, moved?.requirements ?? []];
  }

  connection.onCodeAction(async ({ textDocument: { uri }, range, context: { only } }) => {
    const [start, end] = [documents.spanAt(uri, range.start), documents.spanAt(uri, range.end)];
    if (!start || !end || only?.every((kind) => !CodeActionKind.QuickFix.startsWith(kind))) return [];
    const { path } = start.file;
    const fixes = await unlessEdited(context, () => analysis.ask("quickFixes", path, start.start, end.end));
    const resolves = context.capabilities.textDocument?.codeAction?.resolveSupport?.properties.includes("edit");
    const actions: CodeAction[] = [];
    for (const { title, finding, isPreferred, edits = [], moves } of fixes ?? []) {
      const placed = finding && diagnosticOf(documents, finding);
      const action = { title, kind: CodeActionKind.QuickFix, isPreferred, diagnostics: placed && [placed.diagnostic] };
      const data = moves === undefined ? undefined : { path, callback: moves };
      if (!data) {
        if (edits.every(({ span }) => documents.canShow(span)))
          actions.push({ ...action, edit: workspaceEdit(context, edits) });
      } else if (resolves) actions.push({ ...action, data });
      else
        actions.push(
          ...(await withMove(action, data).then(
            ([moving]) => [moving],
            () => [],
          )),
        );
    }
    return actions;
  });

  connection.onCodeActionResolve(async (action) => {
    if (action.data === undefined) return action;
    const [resolved, requirements] = await withMove(action, action.data as MoveData);
    if (requirements.length > 0)
      tell(
        connection,
        MessageType.Info,
        `the moved callback needs ${requirements.join(", ")} among the project's requirements.`,
      );
    return resolved;
  });

  connection.onPrepareRename(async (params) => {
    const found = await nameAt(context, params);
    const range = found && documents.locate(found.span)?.range;
    return found && range ? { range, placeholder: found.name.text } : null;
  });

  connection.onRenameRequest(async (params) => {
    const edits = await unlessEdited(context, async () => {
      const found = await nameAt(context, params);
      return found && analysis.ask("rename", found.span.file.path, found.name, params.newName);
    });
    return edits ? workspaceEdit(context, edits) : null;
  });
}
