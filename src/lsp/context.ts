import {
  type ClientCapabilities,
  type Connection,
  type MessageType,
  ShowMessageNotification,
} from "vscode-languageserver";
import type { Analysis } from "./analysis.ts";
import type { Documents } from "./documents.ts";

/** What each feature of the server works with. */
export interface Context {
  readonly connection: Connection;
  readonly documents: Documents;
  readonly analysis: Analysis;
  /** Empty until the client has said. */
  capabilities: ClientCapabilities;
}

export function tell(connection: Connection, type: MessageType, message: string): void {
  void connection.sendNotification(ShowMessageNotification.type, { type, message: `relay-lint: ${message}` });
}
