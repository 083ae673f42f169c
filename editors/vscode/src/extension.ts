import { resolve } from "node:path";
import {
  commands,
  type ExtensionContext,
  extensions,
  type LogOutputChannel,
  Range,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import { LanguageClient, type Middleware } from "vscode-languageclient/node";
import { findOwnServer, launcherOf } from "./find-server.ts";

/** The part of the Python extension's API that tells the chosen environment. */
interface PythonApi {
  readonly environments: {
    getActiveEnvironmentPath(): unknown;
    resolveEnvironment(path: unknown): Promise<{ readonly executable: { readonly sysPrefix: string } } | undefined>;
  };
}

let client: LanguageClient | undefined;

async function pythonEnvironments(): Promise<string[]> {
  try {
    const api = await extensions.getExtension<PythonApi>("ms-python.python")?.activate();
    const chosen = await api?.environments.resolveEnvironment(api.environments.getActiveEnvironmentPath());
    return chosen ? [chosen.executable.sysPrefix] : [];
  } catch {
    return [];
  }
}

async function serverPath(context: ExtensionContext): Promise<string> {
  const bundled = context.asAbsolutePath("server/bin/relay-lint.js");
  if (!workspace.isTrusted) return bundled;
  const folders = (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const named = workspace.getConfiguration("relay-lint").get<string>("path");
  if (named) return /[\\/]/.test(named) ? resolve(folders[0] ?? "", named) : named;
  return (await findOwnServer(await pythonEnvironments(), folders)) ?? bundled;
}

const middleware: Middleware = {
  provideDocumentSemanticTokens: (document, token, next) =>
    workspace.getConfiguration("relay-lint").get("highlightJavaScript") ? next(document, token) : null,
  // On a constant, renaming is left to the Python server, since it is the constant that is meant.
  async prepareRename(document, position, token, next) {
    const found = await next(document, position, token);
    if (!found || found instanceof Range || document.getText(found.range).includes(found.placeholder)) return found;
    throw new Error("To rename the id, put the cursor in its string.");
  },
};

async function restart(context: ExtensionContext, outputChannel: LogOutputChannel): Promise<void> {
  await deactivate();
  const path = await serverPath(context);
  const { command, args, env } = launcherOf(path);
  outputChannel.info(`Running ${path}`);
  const documentSelector = [
    ...["python", "javascript", "css"].map((language) => ({ scheme: "file", language })),
    { notebook: "jupyter-notebook", language: "python" },
  ];
  const server = { command, args: [...args, "lsp", "--stdio"], options: { env } };
  client = new LanguageClient("relay-lint", "relay-lint", server, { documentSelector, outputChannel, middleware });
  await client.start();
}

async function showGraph(): Promise<void> {
  const editor = window.activeTextEditor;
  if (!client || !editor) return;
  const params = client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active);
  const graph = await client.sendRequest<{ html: string } | null>("relay-lint/graph", params);
  if (!graph) return void window.showInformationMessage("relay-lint: this file is in no project.");
  const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] };
  window.createWebviewPanel("relay-lint.graph", "Callback graph", ViewColumn.Beside, options).webview.html = graph.html;
}

export function activate(context: ExtensionContext): Promise<void> {
  const outputChannel = window.createOutputChannel("relay-lint", { log: true });
  // One start at a time, or two servers could be left running.
  let started = Promise.resolve();
  const start = (): Promise<void> =>
    (started = started.catch(() => undefined).then(() => restart(context, outputChannel)));
  context.subscriptions.push(
    outputChannel,
    commands.registerCommand("relay-lint.restart", start),
    commands.registerCommand("relay-lint.showGraph", () => started.then(showGraph)),
    workspace.onDidGrantWorkspaceTrust(start),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("relay-lint") && start()),
  );
  return start();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.dispose();
}
