import { decodeString } from "../escapes.ts";
import type { Expression, FormattedString, Interpolation, Opaque } from "../nodes.ts";
import type { TreeNode } from "../tree.ts";
import { child, type Context, Fault, source } from "./context.ts";
import { lowerExpression } from "./expressions.ts";

export function opaqueLiteral({ file }: Context, { start, end }: TreeNode): Opaque {
  return { kind: "opaque", file, start, end, what: "literal" };
}

export function lowerNumber(context: Context, node: TreeNode): Expression {
  const { file } = context;
  const { start, end } = node;
  const text = source(context, node);
  const value = Number(text.includes("_") ? text.replaceAll("_", "") : text);
  if (node.type === "float") {
    return Number.isNaN(value)
      ? opaqueLiteral(context, node)
      : { kind: "constant", file, start, end, value, float: true };
  }
  if (/^0[\d_]*[1-9][\d_]*$/.test(text))
    throw new Fault(node, "a whole number cannot start with 0; octal is written 0o17");
  if (/l$/i.test(text)) throw new Fault(node, "Python 3 has no `L` after a number");
  return Number.isSafeInteger(value) ? { kind: "constant", file, start, end, value } : opaqueLiteral(context, node);
}

/** `undefined` stands for text whose value is not known. */
type Part = string | Interpolation | undefined;

export function lowerString(context: Context, node: TreeNode): Expression {
  const { file } = context;
  const { start, end } = node;
  const parts: Part[] = [];
  let formatted = false;
  for (const piece of node.type === "string" ? [node] : node.children) {
    const opening = child(piece, 0);
    const prefix = source(context, opening).toLowerCase();
    if (prefix.includes("b") || prefix.includes("t")) return opaqueLiteral(context, node);
    const raw = prefix.includes("r");
    const contentEnd = piece.end - (/"""|'''/.test(prefix) ? 3 : 1);
    if (prefix.includes("f")) {
      formatted = true;
      addFormatted(context, parts, piece, opening.end, contentEnd, raw);
    } else addText(parts, decodeString(file.text.slice(opening.end, contentEnd), raw));
  }
  if (!isKnown(parts)) return opaqueLiteral(context, node);
  if (formatted) return { kind: "fstring", file, start, end, parts };
  return { kind: "constant", file, start, end, value: (parts[0] as string | undefined) ?? "" };
}

function isKnown(parts: Part[]): parts is (string | Interpolation)[] {
  return !parts.includes(undefined);
}

function addText(parts: Part[], text: string | undefined): void {
  const last = parts.at(-1);
  if (typeof last === "string" && text !== undefined) parts[parts.length - 1] = last + text;
  else if (text !== "") parts.push(text);
}

function addFormatted(context: Context, parts: Part[], node: TreeNode, start: number, end: number, raw: boolean): void {
  const addUpTo = (offset: number): void => {
    addText(parts, decodeString(context.file.text.slice(start, offset).replace(/([{}])\1/g, "$1"), raw));
  };
  for (const field of node.children) {
    if (field.type !== "interpolation" && field.type !== "format_expression") continue;
    addUpTo(field.start);
    addField(context, parts, field, raw);
    start = field.end;
  }
  addUpTo(end);
}

function addField(context: Context, parts: Part[], node: TreeNode, raw: boolean): void {
  const { file } = context;
  const value = lowerExpression(context, child(node, 1));
  let conversion: Interpolation["conversion"];
  let format: FormattedString | undefined;
  for (const part of node.children) {
    if (part.type === "type_conversion") {
      const letter = file.text[part.end - 1];
      if (letter !== "r" && letter !== "s" && letter !== "a") throw new Fault(part, "expected `!r`, `!s` or `!a`");
      conversion = letter;
    } else if (part.type === "format_specifier") {
      const inner: Part[] = [];
      const [start, end] = [part.start + 1, node.end - 1];
      addFormatted(context, inner, part, start, end, raw);
      if (isKnown(inner)) format = { kind: "fstring", file, start, end, parts: inner };
      else parts.push(undefined);
    }
  }
  if (child(node, 2).type === "=") {
    addText(parts, decodeString(file.text.slice(node.start + 1, child(node, 3).start), true));
    if (!format) conversion ??= "r";
  }
  parts.push({ file, start: node.start, end: node.end, value, conversion, format });
}
