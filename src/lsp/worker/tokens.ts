import { tokenizer, type TokenType, tokTypes } from "acorn";
import type { Project } from "../../analyze/project.ts";
import { meaningOf } from "../../analyze/python/index/meaning.ts";
import { lyingIn, type StringLiteral } from "../../analyze/python/index/module-index.ts";
import { keywordOf, lastNameOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { FIELD, writtenString } from "../../analyze/python/syntax/written-string.ts";
import { isPythonPath, type SourceFile, type Span } from "../../text/source.ts";
import type { ScriptToken } from "../messages.ts";

interface Lexeme {
  readonly start: number;
  readonly end: number;
  readonly type: ScriptToken["type"];
}

const CONTEXTUAL_KEYWORD = /^(let|async|await|of|yield|static|undefined)$/;
const LITERAL_TYPES = new Map<TokenType, Lexeme["type"]>([
  [tokTypes.string, "string"],
  [tokTypes.template, "string"],
  [tokTypes.backQuote, "string"],
  [tokTypes.num, "number"],
  [tokTypes.regexp, "regexp"],
]);

function typeOf(type: TokenType, text: string, start: number, end: number): Lexeme["type"] {
  if (type !== tokTypes.name && type.keyword === undefined) return LITERAL_TYPES.get(type) ?? "operator";
  const isMember = text[start - 1] === "." && text[start - 2] !== ".";
  if (!isMember && (type.keyword !== undefined || CONTEXTUAL_KEYWORD.test(text.slice(start, end)))) return "keyword";
  return text[end] === "(" ? "function" : isMember ? "property" : "variable";
}

/** Half-typed code is the rule, so after a fault it starts again one character on. */
function lex(text: string): Lexeme[] {
  const lexemes: Lexeme[] = [];
  for (let from = 0; from < text.length; from++) {
    const rest = text.slice(from);
    const add = (start: number, end: number, type: Lexeme["type"]): void =>
      void lexemes.push({ start: from + start, end: from + end, type });
    try {
      const tokens = tokenizer(rest, {
        ecmaVersion: "latest",
        onComment: (_block, _text, start, end) => add(start, end, "comment"),
      });
      for (const { type, start, end } of tokens) add(start, end, typeOf(type, rest, start, end));
      break;
    } catch (error) {
      from = Math.max(from + ((error as { pos?: number }).pos ?? rest.length), lexemes.at(-1)?.end ?? 0);
    }
  }
  return lexemes;
}

/** The strings that an argument is, or is joined, formatted or dedented from. */
function scriptsIn(project: Project, node: Expression | undefined, depth = 0): Span[] {
  if (!node || depth > 20) return [];
  const inner = (each: Expression | undefined): Span[] => scriptsIn(project, each, depth + 1);
  if (node.kind === "constant" || node.kind === "fstring") return [node];
  if (node.kind === "binary") return [...inner(node.left), ...(node.operator === "+" ? inner(node.right) : [])];
  if (node.kind === "call") {
    const { callee, args } = node;
    if (lastNameOf(callee) === "dedent") return inner(args[0]);
    return callee.kind === "attribute" && /^(format|replace|strip)$/.test(callee.name) ? inner(callee.object) : [];
  }
  const meaning = meaningOf(project.index, node);
  return meaning?.kind === "value" ? inner(meaning.node) : [];
}

/** Those that the evaluator saw Dash take, and those in calls that it did not run. */
function inlineScripts(project: Project, file: SourceFile): StringLiteral[] {
  const { calls, strings } = project.index.of(file);
  const seen = project.apps
    .flatMap(({ callbacks }) => callbacks)
    .flatMap(({ clientside }) => (clientside?.kind === "inline" ? (clientside.literal ?? []) : []));
  const written = calls
    .filter(
      ({ callee }) =>
        lastNameOf(callee) === "clientside_callback" || (callee.kind === "name" && callee.name === "assign"),
    )
    .flatMap((call) => scriptsIn(project, call.args[0] ?? keywordOf(call, "clientside_function")));
  const found = [...seen, ...written]
    .filter((span) => span.file === file)
    .flatMap((span) => lyingIn(strings, span)[0] ?? []);
  return [...new Set(found)].sort((a, b) => a.start - b.start);
}

/** The tokens of the JavaScript in a file's strings. None holds a line end, or a field of an f-string. */
export function tokensIn(project: Project, file: SourceFile): ScriptToken[] {
  return (isPythonPath(file.path) ? inlineScripts(project, file) : []).flatMap((literal) => {
    const { text, locate } = writtenString(literal);
    const outsideFields = text.replaceAll(FIELD, "\n".repeat(FIELD.length));
    return lex(text).flatMap(({ start, end, type }) =>
      [...outsideFields.slice(start, end).matchAll(/[^\r\n]+/g)]
        .map(({ 0: piece, index }) => ({ span: locate(start + index, start + index + piece.length), type }))
        .filter(({ span }) => !/[\r\n]/.test(file.text.slice(span.start, span.end))),
    );
  });
}
