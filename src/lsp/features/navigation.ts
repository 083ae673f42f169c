import {
  type DocumentSymbol,
  type Location,
  type SymbolInformation,
  SymbolKind,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import { cachedByObject } from "../../base/cached.ts";
import { groupBy } from "../../base/grouping.ts";
import { showId } from "../../model/id.ts";
import type { Reference } from "../../queries/references/reference.ts";
import { compareSpans, type Span, spanKey } from "../../text/source.ts";
import type { Context } from "../context.ts";
import type { Outline } from "../messages.ts";
import { unpacked } from "../packed-references.ts";
import { cursorAt, lookUp, namespacesAt, soon } from "./lookup.ts";

/** A search that finds more is being typed, and will be made again. */
const MAX_WORKSPACE_SYMBOLS = 500;

const SYMBOL_KINDS = {
  id: SymbolKind.Key,
  action: SymbolKind.Event,
  page: SymbolKind.Module,
  function: SymbolKind.Function,
};

interface PlacedSymbol {
  readonly name: string;
  readonly detail: string;
  readonly kind: SymbolKind;
  readonly span: Span;
  readonly nameSpan: Span;
}

function symbolsIn({ callbacks, namespaces }: Pick<Outline, "callbacks" | "namespaces">): PlacedSymbol[] {
  const defined = namespaces
    .flatMap(unpacked)
    .filter(({ role, kind, isIndirect }) => role === "definition" && (kind === "page" || !isIndirect));
  return [
    ...callbacks.map(({ name, outputs, span, nameSpan }) => ({
      name,
      detail: outputs.join(", "),
      kind: SymbolKind.Function,
      span,
      nameSpan,
    })),
    ...groupBy(defined, ({ span, id }) => `${spanKey(span)} ${showId(id)}`).map(([{ kind, id, span, component }]) => {
      return {
        name: showId(id).trim() || '""',
        detail: component?.type ?? kind,
        kind: SYMBOL_KINDS[kind],
        span,
        nameSpan: span,
      };
    }),
  ].sort((a, b) => compareSpans(a.span, b.span));
}

const symbolsOf = cachedByObject((outline: Outline) => symbolsIn(outline));

/** Whether the name has the letters of the query in their order. */
function fits(name: string, query: string): boolean {
  const letters = name.toLowerCase();
  let at = 0;
  return [...query.toLowerCase()].every((letter) => (at = letters.indexOf(letter, at) + 1) > 0);
}

export function serveNavigation(context: Context): void {
  const { connection, documents, analysis } = context;

  async function placesOf(
    params: TextDocumentPositionParams,
    isWanted: (reference: Reference) => boolean,
  ): Promise<Location[]> {
    const locate = async (): Promise<(Location | undefined)[]> => {
      const cursor = await cursorAt(context, params);
      const spans = (cursor ? lookUp(cursor).all : []).filter(isWanted).map(({ span }) => span);
      return groupBy(spans.sort(compareSpans), spanKey).map(([span]) => documents.locate(span));
    };
    const places = await locate();
    const whole = places.includes(undefined) ? await analysis.until("outlined").then(locate) : places;
    return whole.filter((place) => place !== undefined);
  }

  connection.onDefinition((params) => placesOf(params, ({ role }) => role === "definition"));
  connection.onReferences((params) =>
    placesOf(params, ({ role }) => role !== "definition" || params.context.includeDeclaration),
  );

  connection.onDocumentSymbol(async ({ textDocument: { uri } }) => {
    await analysis.until("outlined");
    const path = documents.pathAt(uri);
    const outline = (await analysis.outlinesAt(path))?.latest;
    const symbols = (outline ? symbolsIn({ ...outline, namespaces: namespacesAt(outline, path) }) : []).flatMap(
      ({ name, detail, kind, span, nameSpan }): DocumentSymbol[] => {
        const range = span.file.path === path ? documents.rangeIn(uri, span) : undefined;
        return range ? [{ name, detail, kind, range, selectionRange: documents.rangeIn(uri, nameSpan) ?? range }] : [];
      },
    );
    if (context.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport) return symbols;
    return symbols.map(({ name, kind, range }): SymbolInformation => ({ name, kind, location: { uri, range } }));
  });

  connection.onWorkspaceSymbol(async ({ query }) => {
    await soon(analysis.until("outlined"));
    const found = (await analysis.allOutlines()).flatMap(symbolsOf).filter(({ name }) => fits(name, query));
    return found
      .sort((a, b) => a.name.length - b.name.length)
      .slice(0, MAX_WORKSPACE_SYMBOLS)
      .flatMap(({ name, kind, detail, nameSpan }) => {
        const location = documents.locate(nameSpan);
        return location ? [{ name, kind, location, containerName: detail }] : [];
      });
  });
}
