import {
  type InlayHint,
  InlayHintKind,
  SemanticTokensBuilder,
  SemanticTokensRequest,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import type { Context } from "../context.ts";
import { TOKEN_TYPES } from "../messages.ts";

/** Takes a position, and gives the page of the graph around the callback there. */
const GRAPH_REQUEST = "relay-lint/graph";

/** What the editor draws besides the text: inlay hints, the colours of inline JavaScript, and the graph. */
export function serveAnnotations(context: Context): { refresh(): void } {
  const { connection, documents, analysis } = context;

  connection.languages.inlayHint.on(async ({ textDocument: { uri }, range }) => {
    const hints = await analysis.ask("hints", documents.pathAt(uri));
    return (hints ?? []).flatMap(({ span, label, of }): InlayHint[] => {
      const position = documents.rangeIn(uri, span)?.start;
      if (!position || position.line < range.start.line || position.line > range.end.line) return [];
      if (of === "parameter") return [{ position, label: `← ${label}`, kind: InlayHintKind.Type, paddingLeft: true }];
      return [{ position, label: `${label}:`, kind: InlayHintKind.Parameter, paddingRight: true }];
    });
  });

  connection.onRequest(SemanticTokensRequest.type, async ({ textDocument: { uri } }) => {
    const builder = new SemanticTokensBuilder();
    for (const { span, type } of (await analysis.ask("tokens", documents.pathAt(uri))) ?? []) {
      const { start, end } = documents.rangeIn(uri, span) ?? {};
      if (start && start.line === end?.line)
        builder.push(start.line, start.character, end.character - start.character, TOKEN_TYPES.indexOf(type), 0);
    }
    const { data } = builder.build();
    // An editor that takes its tokens from one server would take an empty list too.
    return data.length > 0 ? { data } : null;
  });

  connection.onRequest(GRAPH_REQUEST, async ({ textDocument: { uri }, position }: TextDocumentPositionParams) => {
    const html = await analysis.ask("graph", documents.pathAt(uri), documents.spanAt(uri, position)?.start ?? 0);
    return html === undefined ? null : { html };
  });

  return {
    // An edit in one file can change the hints of another.
    refresh() {
      if (context.capabilities.workspace?.inlayHint?.refreshSupport)
        connection.languages.inlayHint.refresh().catch(() => undefined);
    },
  };
}
