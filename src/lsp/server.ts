import { posix } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type ClientCapabilities,
  CodeActionKind,
  createConnection,
  type InitializeParams,
  MessageType,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver/node.js";
import { version } from "../../package.json";
import { projectRoot } from "../project/files/project-root.ts";
import { isWithin } from "../text/paths.ts";
import { isPythonPath } from "../text/source.ts";
import { Analysis } from "./analysis.ts";
import { type Context, tell } from "./context.ts";
import { Documents, pathOf } from "./documents.ts";
import { serveAnnotations } from "./features/annotations.ts";
import { serveCompletion } from "./features/completion.ts";
import { Diagnostics } from "./features/diagnostics.ts";
import { serveEdits } from "./features/edits.ts";
import { serveHover } from "./features/hover.ts";
import { serveNavigation } from "./features/navigation.ts";
import { TOKEN_TYPES } from "./messages.ts";

function capabilitiesFor(client: ClientCapabilities): ServerCapabilities {
  return {
    positionEncoding: "utf-16",
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    notebookDocumentSync: { notebookSelector: [{ notebook: "jupyter-notebook" }] },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    diagnosticProvider: client.textDocument?.diagnostic && { interFileDependencies: true, workspaceDiagnostics: false },
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix], resolveProvider: true },
    definitionProvider: true,
    referencesProvider: true,
    hoverProvider: true,
    documentSymbolProvider: { label: "Dash" },
    workspaceSymbolProvider: true,
    completionProvider: { triggerCharacters: ['"', "'", "."] },
    renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    inlayHintProvider: true,
    semanticTokensProvider: { legend: { tokenTypes: [...TOKEN_TYPES], tokenModifiers: [] }, full: true },
  };
}

function foldersIn({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  const root = rootUri ?? (rootPath ? pathToFileURL(rootPath).href : undefined);
  return workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : root ? [root] : [];
}

/** Speaks the Language Server Protocol on those streams, until the client says `exit` or goes away. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const folderUris = new Set<string>();

  /** The editor's folders, and the project of each open file of Dash code that lies outside them. */
  function update(): void {
    const texts = documents.unsaved;
    const folders = [...folderUris].flatMap((uri) => pathOf(uri) ?? []);
    for (const [path, text] of texts) {
      if (folders.some((folder) => isWithin(folder, path)) || /\/(site|dist)-packages\//.test(path)) continue;
      if (isPythonPath(path) && /\b(from|import) dash/.test(text)) folders.push(projectRoot(posix.dirname(path), path));
    }
    analysis.update({ folders, texts });
  }

  const documents = new Documents(connection, update);
  const analysis = new Analysis({
    checked(hasNewFindings) {
      diagnostics.publish();
      if (hasNewFindings) annotations.refresh();
    },
    problem: (message) => tell(connection, MessageType.Error, message),
  });
  const context: Context = { connection, documents, analysis, capabilities: {} };
  const diagnostics = new Diagnostics(context);
  const annotations = serveAnnotations(context);
  for (const feature of [serveEdits, serveNavigation, serveHover, serveCompletion]) feature(context);

  connection.onInitialize((params) => {
    context.capabilities = params.capabilities;
    for (const uri of foldersIn(params)) folderUris.add(uri);
    return { capabilities: capabilitiesFor(params.capabilities), serverInfo: { name: "relay-lint", version } };
  });
  connection.onInitialized(() => {
    if (context.capabilities.workspace?.workspaceFolders)
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        for (const { uri } of removed) folderUris.delete(uri);
        for (const { uri } of added) folderUris.add(uri);
        update();
      });
    update();
  });
  // The session looks at the disk by itself. This only makes it look at once.
  connection.onDidChangeWatchedFiles(update);
  connection.listen();
}
