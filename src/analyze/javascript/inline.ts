import { type Expression, type Token, tokTypes } from "acorn";
import { cached, cachedByObject } from "../../base/cached.ts";
import type { ClientsideCode } from "../../model/callback.ts";
import type { UnknownValue } from "../../model/id.ts";
import type { ScriptSyntaxError } from "../../model/scripts.ts";
import type { SourceFile } from "../../text/source.ts";
import type { ProjectIndex } from "../python/index/project-index.ts";
import { stringLocator } from "./python-string.ts";
import { type Parsed, type ParseFailure, parseJavaScript, type Range, type Script } from "./script.ts";

export interface InlineScript extends Script {
  /** What Dash takes for the function. */
  readonly value: Expression | undefined;
  readonly error: Omit<ScriptSyntaxError, "callback"> | undefined;
}

/** Dash pastes the code after an `=`, inside a function, in a `<script>` element. */
const PREFIX = "$ = ";

/** The apps of a project often share their modules. */
const parsedIn = cachedByObject<SourceFile, (text: string) => Parsed & { readonly tokens: readonly Token[] }>(() =>
  cached((text) => {
    const tokens: Token[] = [];
    const onToken = text.includes("$hole") ? tokens : undefined;
    return { ...parseJavaScript(text, { allowReturnOutsideFunction: true, onToken }), tokens };
  }),
);

export function readInline(index: ProjectIndex, code: Extract<ClientsideCode, { kind: "inline" }>): InlineScript {
  const unknowns = new Map<string, UnknownValue>();
  const gaps: Range[] = [];
  let text = PREFIX;
  for (const part of code.parts) {
    const piece = typeof part === "string" ? part : `$hole${unknowns.size}$`;
    if (typeof part !== "string") {
      unknowns.set(piece, part);
      gaps.push({ start: text.length, end: text.length + piece.length });
    }
    text += piece;
  }

  let locator: ReturnType<typeof stringLocator> | undefined;
  const locate: Script["locate"] = ({ start, end }) => {
    const written = code.literal ?? code.span;
    locator ??= stringLocator(text.slice(PREFIX.length), written, index.of(written.file));
    return locator({ start: start - PREFIX.length, end: end - PREFIX.length }) ?? written;
  };

  const { tokens, ...parsed } = parsedIn(code.span.file)(text);
  const failure = closingTagIn(text) ?? parsed.failure;
  const error =
    failure && !gaps.some((gap) => mayCause(gap, failure, text))
      ? {
          span: locate(failure),
          message: failure.message,
          certain: gaps.every((gap) => gap.start >= failure.end || isQuoted(gap, tokens)),
        }
      : undefined;
  const [first] = parsed.program?.body ?? [];
  const assignment = first?.type === "ExpressionStatement" ? first.expression : undefined;
  const value = assignment?.type === "AssignmentExpression" ? assignment.right : undefined;
  return { text, program: parsed.program, unknowns, locate, value, error };
}

function closingTagIn(text: string): ParseFailure | undefined {
  const start = text.includes("<!--") ? -1 : text.search(/<\/script[\s/>]/i);
  if (start < 0) return undefined;
  return { start, end: start + "</script".length, message: "`</script` ends the element that Dash puts it in" };
}

/** An unknown is parsed as a name, but may be any code: a failure right at it, or after a leading one, says nothing. */
function mayCause(gap: Range, failure: Range, text: string): boolean {
  if (gap.start > failure.end) return false;
  return text.slice(gap.end, failure.start).trim() === "" || text.slice(PREFIX.length, gap.start).trim() === "";
}

function isQuoted(gap: Range, tokens: readonly Token[]): boolean {
  const token = tokens.find(({ start, end }) => start <= gap.start && gap.end <= end);
  return token?.type === tokTypes.string || token?.type === tokTypes.template;
}
