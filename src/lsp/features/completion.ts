import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import { type Id, plainString, type Scalar, showId, stringId } from "../../model/id.ts";
import { namesIn, type Reference } from "../../queries/references/reference.ts";
import { isPythonPath, textOf } from "../../text/source.ts";
import type { Context } from "../context.ts";
import type { Outline, OutlineNamespace } from "../messages.ts";
import { unpacked } from "../packed-references.ts";
import { expectationAfter, type Expected } from "./expectation.ts";
import { namespacesAt, referencesTo, soon } from "./lookup.ts";

const MEMBERS: Partial<Record<Expected["kind"], readonly string[]>> = {
  member: ["no_update", "PreventUpdate", "callback_context", "set_props", "Patch", "clean_url"],
  "context-member": ["triggered", "triggered_id", "inputs", "inputs_list", "states", "states_list", "outputs_list"],
};

interface Offer {
  readonly label: string;
  readonly detail?: string;
  /** It is Python, and no text to put in quotes. */
  readonly isCode?: boolean;
  /** Lower ranks come first. */
  readonly rank?: number;
}

function labels(texts: readonly string[] = []): Offer[] {
  return texts.map((label) => ({ label }));
}

/** The ids that an argument stands for: by its literals, or by what the same expression is elsewhere. */
function idsWritten(written: string, namespace: OutlineNamespace): Id[] {
  const [, , text] = /^(["'])(.*)\1$/.exec(written) ?? [];
  if (text !== undefined) return [stringId(text)];
  const same = unpacked(namespace).filter(
    ({ kind, span }) => kind === "id" && span.end - span.start === written.length && textOf(span) === written,
  );
  if (same.length > 0) return same.map(({ id }) => id);
  const entries = Array.from(
    written.matchAll(/["'](\w+)["']\s*:\s*["']([^"']*)["']/g),
    ([, key = "", value = ""]): [string, Scalar] => [key, { kind: "constant", value }],
  );
  return entries.length > 0 ? [{ kind: "dict", entries: new Map(entries), open: false }] : [];
}

/** Those that callbacks already use come first. */
function propertiesOf(written: string, namespace: OutlineNamespace, { properties }: Outline): Offer[] {
  const references = idsWritten(written, namespace).flatMap((id) => referencesTo(namespace, "id", id, true));
  const used = new Set(references.flatMap(({ property, owner }) => (owner ? (property ?? []) : [])));
  const classes = new Map(
    references.flatMap(({ component }) =>
      component ? [[`${component.library}.${component.type}`, component.type] as const] : [],
    ),
  );
  const known = [...classes].flatMap(([name, detail]) =>
    (properties.get(name) ?? [])
      .filter((label) => !label.endsWith("*"))
      .map((label) => ({ label, detail, rank: Number(!used.has(label)) })),
  );
  return known.length > 0 ? known : labels([...used]);
}

/** A dict id is offered as the pattern for all of its type. */
function offerId({ id, component }: Reference): Offer[] {
  const detail = component && `${component.type}, ${component.where}`;
  if (id.kind !== "dict") return plainString(id) === undefined ? [] : [{ label: showId(id), detail }];
  const hasType = plainString(id.entries.get("type")) !== undefined;
  const isKept = (key: string, value: Scalar): boolean => (hasType ? key === "type" : plainString(value) !== undefined);
  const entries = Array.from(id.entries, ([key, value]): [string, Scalar] => [
    key,
    isKept(key, value) ? value : { kind: "wildcard", wildcard: "ALL" },
  ]);
  return id.open ? [] : [{ label: showId({ ...id, entries: new Map(entries) }), detail, isCode: true, rank: 1 }];
}

function offersFor(expected: Expected, namespace: OutlineNamespace, outline: Outline): Offer[] {
  const references = unpacked(namespace).filter(({ role }) => role !== "spelling");
  const definitions = references.filter(({ role }) => role === "definition");
  const components = definitions.filter(({ component }) => component);
  const textsOf = (wanted: Reference["kind"], among = references): string[] =>
    among.flatMap(({ kind, id }) => (kind === wanted ? (plainString(id) ?? []) : []));
  const functions = (): string[][] => textsOf("function", definitions).map((name) => name.split("."));
  switch (expected.kind) {
    case "id":
      return components.flatMap(offerId);
    case "undefined-id": {
      const defined = new Set(textsOf("id", components));
      return labels(textsOf("id").filter((text) => !defined.has(text)));
    }
    case "property":
      return propertiesOf(expected.of, namespace, outline);
    case "key":
      return labels(components.flatMap(({ id }) => (id.kind === "dict" ? [...id.entries.keys()] : [])));
    case "entry":
      return labels(components.flatMap(namesIn).flatMap(({ key, text }) => (key === expected.of ? text : [])));
    case "action":
    case "page":
      return labels(textsOf(expected.kind));
    case "function":
      return labels(functions().flatMap(([owner, name = ""]) => (owner === expected.of ? name : [])));
    case "namespace":
    case "member":
      return labels(functions().flatMap(([owner = ""]) => (owner.startsWith("dashAgGrid") ? [] : owner)));
    case "context-member":
      return [];
  }
}

export function serveCompletion({ connection, documents, analysis }: Context): void {
  connection.onCompletion(async ({ textDocument: { uri }, position }): Promise<CompletionItem[]> => {
    const cursor = documents.spanAt(uri, position);
    if (!cursor) return [];
    const { file } = cursor;
    const expectation = expectationAfter(file.text.slice(0, cursor.start), isPythonPath(file.path));
    if (!expectation) return [];
    const { expected, start, needsQuotes } = expectation;
    await soon(analysis.until("outlined"));
    const { latest, sound } = (await analysis.outlinesAt(file.path)) ?? {};
    const found = [...new Set([sound, latest])].flatMap((outline) => {
      if (!outline) return [];
      // A new file belongs to no app until one imports it.
      const own = namespacesAt(outline, file.path);
      return (own.length > 0 ? own : outline.namespaces).flatMap((namespace) =>
        offersFor(expected, namespace, outline),
      );
    });
    const offers = new Map([...labels(MEMBERS[expected.kind]), ...found].map((offer) => [offer.label, offer]));

    // Within a closed string, the rest of the old name goes too.
    const rest = needsQuotes ? "" : (/^[\w-]+(?=["'])/.exec(file.text.slice(cursor.end, cursor.end + 200))?.[0] ?? "");
    const range = {
      start: { line: position.line, character: position.character - (cursor.start - start) },
      end: { line: position.line, character: position.character + rest.length },
    };
    const kind = /property|member/.test(expected.kind)
      ? CompletionItemKind.Property
      : expected.kind === "function"
        ? CompletionItemKind.Function
        : CompletionItemKind.Value;
    return [...offers.values()]
      .filter(({ isCode, label }) => (isCode ? needsQuotes : !/["'\\\r\n]/.test(label)))
      .map(({ label, detail, isCode, rank = 0 }) => {
        const newText = needsQuotes && !isCode ? `"${label}"` : label;
        return { label, kind, detail, sortText: `${rank}${label}`, textEdit: { range, newText } };
      });
  });
}
