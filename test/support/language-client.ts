import { spawn } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  type ClientCapabilities,
  createMessageConnection,
  type Diagnostic,
  type InitializeResult,
  type Position,
  type PublishDiagnosticsParams,
  type ShowMessageParams,
} from "vscode-languageserver/node.js";

const executable = fileURLToPath(new URL("../../bin/relay-lint.js", import.meta.url));

export function positionOf(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length - 1, character: lines.at(-1)!.length };
}

export function uriOf(folder: string, name = ""): string {
  return pathToFileURL(join(folder, name)).href;
}

/** An editor, as far as the server can tell: it starts the built command and speaks the protocol with it. */
export class LanguageClient {
  readonly process;
  readonly connection;
  readonly diagnostics = new Map<string, Diagnostic[]>();
  readonly messages: string[] = [];
  readonly texts = new Map<string, string>();
  private readonly waiting = new Map<string, () => void>();
  private version = 0;

  constructor(nodeFlags: readonly string[] = []) {
    this.process = spawn(process.execPath, [...nodeFlags, executable, "lsp", "--stdio"], {
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification("textDocument/publishDiagnostics", (params: PublishDiagnosticsParams) => {
      this.diagnostics.set(params.uri, params.diagnostics);
      this.waiting.get(params.uri)?.();
    });
    this.connection.onNotification(
      "window/showMessage",
      ({ message }: ShowMessageParams) => void this.messages.push(message),
    );
    this.connection.onRequest(() => null);
    this.connection.listen();
  }

  async start(folders: readonly string[], capabilities: ClientCapabilities = {}): Promise<InitializeResult> {
    const workspaceFolders = folders.map((folder) => ({ uri: uriOf(folder), name: folder }));
    const result = await this.connection.sendRequest<InitializeResult>("initialize", {
      processId: null,
      rootUri: null,
      workspaceFolders,
      capabilities,
    });
    await this.connection.sendNotification("initialized", {});
    return result;
  }

  /** Opens the document or replaces its text, and waits for its findings. */
  async edit(uri: string, text: string): Promise<Diagnostic[]> {
    const published = new Promise<void>((resolve) => this.waiting.set(uri, resolve));
    await this.type(uri, text);
    await published;
    return this.diagnostics.get(uri)!;
  }

  /** As `edit`, without waiting. */
  async type(uri: string, text: string): Promise<void> {
    const textDocument = { uri, version: ++this.version };
    const isOpen = this.texts.has(uri);
    this.texts.set(uri, text);
    if (isOpen)
      await this.connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    else
      await this.connection.sendNotification("textDocument/didOpen", {
        textDocument: { ...textDocument, languageId: "python", text },
      });
  }

  async close(uri: string): Promise<void> {
    this.texts.delete(uri);
    await this.connection.sendNotification("textDocument/didClose", { textDocument: { uri } });
  }

  ask<Answer>(method: string, uri: string, params: object = {}): Promise<Answer> {
    return this.connection.sendRequest<Answer>(`textDocument/${method}`, { textDocument: { uri }, ...params });
  }

  /** Gives the exit code. */
  async stop(): Promise<number | null> {
    const ended = new Promise<number | null>((resolve) => this.process.once("exit", resolve));
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    return ended.finally(() => this.connection.dispose());
  }
}
