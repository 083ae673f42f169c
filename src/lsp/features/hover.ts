import { type Hover, MarkupKind } from "vscode-languageserver";
import { showId } from "../../model/id.ts";
import type { Reference } from "../../queries/references/reference.ts";
import { showLine } from "../../text/position.ts";
import { type Span, spanContains } from "../../text/source.ts";
import type { Context } from "../context.ts";
import { type Cursor, cursorAt, lookUp, soon } from "./lookup.ts";

const MAX_LISTED = 12;
const MAX_CODE_LENGTH = 200;

const TITLES = {
  id: ["Component", "Also named at"],
  action: ["Handled by", "Sent from"],
  page: ["Registered at", "Linked from"],
  function: ["Defined at", "Used by"],
} as const;

/** Text from the user's code, which Markdown must show as it is. */
function code(text: string): string {
  const line = text.replace(/\s+/g, " ").slice(0, MAX_CODE_LENGTH);
  const fence = "`".repeat(1 + Math.max(0, ...Array.from(line.matchAll(/`+/g), ([ticks]) => ticks.length)));
  return fence.length > 1 ? `${fence} ${line} ${fence}` : `\`${line}\``;
}

function list(title: string, items: readonly string[]): string[] {
  const distinct = [...new Set(items)];
  const more = distinct.length > MAX_LISTED ? [`and ${distinct.length - MAX_LISTED} more`] : [];
  return distinct.length === 0
    ? []
    : [[`${title}:`, ...[...distinct.slice(0, MAX_LISTED), ...more].map((item) => `- ${item}`)].join("\n")];
}

function describe({ component, owner, property, role, span }: Reference): string {
  const place = code(showLine(span));
  if (component)
    return `${code(`${component.library.replace(/^dash\./, "")}.${component.type}`)}, ${code(component.where)}, at ${place}`;
  const how = property === undefined ? "" : `${code(property)}${role === "state" ? " (State)" : ""}: `;
  return `${how}${owner ? `${code(owner.name)} at ` : ""}${place}`;
}

function describeReferences(cursor: Cursor): { span: Span; paragraphs: string[] } | undefined {
  const { named, all } = lookUp(cursor);
  const [first] = named;
  if (!first) return undefined;
  const having = (...roles: Reference["role"][]): string[] =>
    all.filter(({ role }) => roles.includes(role)).map(describe);
  const ids = [...new Set(named.map(({ id }) => code(showId(id))))];
  const [defined, used] = TITLES[first.kind];
  const definitions = list(defined, having("definition"));
  return {
    span: first.span,
    paragraphs: [
      `${first.kind} ${ids.slice(0, MAX_LISTED).join(", ")}${ids.length > MAX_LISTED ? ", ..." : ""}`,
      ...(definitions.length > 0 ? definitions : ["No definition was found."]),
      ...list("Written by", having("output")),
      ...list("Read by", having("input", "state")),
      ...list(used, having("use")),
    ],
  };
}

export function serveHover(context: Context): void {
  const { connection, documents, analysis } = context;
  connection.onHover(async (params): Promise<Hover | null> => {
    const cursor = await cursorAt(context, params);
    if (!cursor) return null;
    let found = describeReferences(cursor);
    const parameter = cursor.outline.callbacks
      .flatMap(({ parameters }) => parameters)
      .find(({ span }) => spanContains(span, cursor.span));
    if (!found && parameter) {
      const now = documents.spanAt(params.textDocument.uri, params.position) ?? cursor.span;
      const asked = analysis.ask("values", now.file.path, now.start).catch(() => undefined);
      const values = await (analysis.isIdle ? asked : soon(asked));
      found = {
        span: parameter.span,
        paragraphs: [`From ${code(parameter.feed)}`, ...list("Values", (values ?? []).map(code))],
      };
    }
    if (!found) return null;
    return {
      contents: { kind: MarkupKind.Markdown, value: found.paragraphs.join("\n\n") },
      range: documents.locate(found.span)?.range,
    };
  });
}
