import { type Diagnostic, DiagnosticSeverity, DocumentDiagnosticReportKind } from "vscode-languageserver";
import { addTo } from "../../base/grouping.ts";
import { cellLineOf } from "../../text/position.ts";
import type { Context } from "../context.ts";
import { type Documents, pathOf } from "../documents.ts";
import type { PlainFinding } from "../messages.ts";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};

export function diagnosticOf(
  documents: Documents,
  finding: PlainFinding,
): { uri: string; diagnostic: Diagnostic } | undefined {
  const { rule, severity, span, message, related } = finding;
  const location = documents.locate(span);
  if (!location) return undefined;
  const hidden = documents.canShow(span) ? undefined : cellLineOf(span);
  const diagnostic = {
    range: location.range,
    severity: SEVERITIES[severity],
    code: rule,
    source: "relay-lint",
    message: hidden ? `Cell ${hidden.cell}, line ${hidden.line}: ${message}` : message,
    relatedInformation: related.flatMap((place) => {
      const at = documents.locate(place.span);
      return at ? [{ location: at, message: place.message }] : [];
    }),
  };
  return { uri: location.uri, diagnostic };
}

/** Pushes the findings of every file. A document whose findings the client pulls gets none pushed, or it would show them twice. */
export class Diagnostics {
  private published = new Map<string, string>();
  /** What each was last given; `undefined` while it waits for an answer. */
  private readonly pulled = new Map<string, string | undefined>();

  constructor(private readonly context: Context) {
    const { connection, analysis } = context;
    connection.languages.diagnostics.on(async ({ textDocument: { uri } }) => {
      if (context.capabilities.textDocument?.diagnostic) this.pulled.set(uri, undefined);
      await analysis.until("checked");
      // Clients differ in which characters of an address they escape.
      const [, items = []] =
        [...this.byDocument()].find(([each]) => (pathOf(each) ?? each) === (pathOf(uri) ?? uri)) ?? [];
      if (this.pulled.has(uri)) this.pulled.set(uri, JSON.stringify(items));
      this.publish();
      return { kind: DocumentDiagnosticReportKind.Full, items };
    });
  }

  private byDocument(): Map<string, Diagnostic[]> {
    const { analysis, documents } = this.context;
    const found = new Map<string, Diagnostic[]>();
    for (const finding of analysis.findings) {
      const placed = diagnosticOf(documents, finding);
      if (placed) addTo(found, placed.uri, placed.diagnostic);
    }
    return found;
  }

  publish(): void {
    const { connection, documents, capabilities } = this.context;
    const { versions } = documents;
    const found = this.byDocument();
    for (const uri of this.pulled.keys()) if (!versions.has(uri)) this.pulled.delete(uri);
    const before = this.published;
    this.published = new Map();
    for (const uri of new Set([...found.keys(), ...versions.keys(), ...before.keys()])) {
      const isPulled = this.pulled.has(uri);
      const params = { uri, version: versions.get(uri), diagnostics: (!isPulled && found.get(uri)) || [] };
      const json = JSON.stringify(params);
      const isKept = !isPulled && (found.has(uri) || versions.has(uri));
      if (isKept) this.published.set(uri, json);
      if (isKept ? json !== before.get(uri) : before.has(uri)) void connection.sendDiagnostics(params);
    }
    const outdated = [...this.pulled].filter(
      ([uri, json]) => json !== undefined && json !== JSON.stringify(found.get(uri) ?? []),
    );
    for (const [uri] of outdated) this.pulled.set(uri, JSON.stringify(found.get(uri) ?? []));
    if (outdated.length > 0 && capabilities.workspace?.diagnostics?.refreshSupport)
      connection.sendRequest("workspace/diagnostic/refresh").catch(() => undefined);
  }
}
