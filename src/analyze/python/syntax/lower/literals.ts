import { lastOf } from "../../../../base/last.ts";
import { trimmed } from "../../../../base/trimmed.ts";
import { Fault } from "../fault.ts";
import type { Expression, FormattedString, Interpolation, Opaque } from "../nodes.ts";
import type { TreeNode } from "../tree.ts";
import { child, type Context } from "./context.ts";
import { decodeString } from "./escapes.ts";
import { lowerExpression } from "./expressions.ts";

export function opaqueLiteral({ file }: Context, { start, end }: TreeNode): Opaque {
  return { kind: "opaque", file, start, end, what: "literal" };
}

const PLAIN_INTEGER = /^(?:0|[1-9]\d{0,8})$/;

export function lowerNumber(context: Context, node: TreeNode): Expression {
  const { file } = context;
  const { start, end } = node;
  const text = file.text.slice(start, end);
  if (PLAIN_INTEGER.test(text)) return { kind: "constant", file, start, end, value: Number(text) };
  if (/j$/i.test(text)) return opaqueLiteral(context, node);
  const value = Number(text.replaceAll("_", ""));
  if (Number.isNaN(value) || /_(?![\da-f])/i.test(text)) throw new Fault(node, "this is not a valid number");
  if (/^[\d_]*[.e]/i.test(text)) return { kind: "constant", file, start, end, value, float: true };
  if (value !== 0 && /^0[\d_]/.test(text))
    throw new Fault(node, "a whole number cannot start with 0; octal is written `0o17`");
  return Number.isSafeInteger(value) ? { kind: "constant", file, start, end, value } : opaqueLiteral(context, node);
}

/** `undefined` stands for text whose value is not known. */
type Part = string | Interpolation | undefined;

export function lowerString(context: Context, node: TreeNode): Expression {
  const { file } = context;
  const { start, end } = node;
  const first = child(node, 0);
  if (node.children.length === 1 && first.type === "") {
    const value = decodeString(file.text.slice(first.start, first.end), false, first);
    if (value !== undefined) return { kind: "constant", file, start, end, value };
  }
  const parts: Part[] = [];
  let formatted = false;
  for (const piece of node.children) {
    const prefix = piece.type;
    const raw = prefix.includes("r");
    if (prefix.includes("b") || prefix.includes("t")) return opaqueLiteral(context, node);
    if (prefix.includes("f")) {
      formatted = true;
      addFormatted(context, parts, piece, raw);
    } else addText(parts, decodeString(file.text.slice(piece.start, piece.end), raw, piece));
  }
  if (!isKnown(parts)) return opaqueLiteral(context, node);
  if (formatted) return { kind: "fstring", file, start, end, parts: trimmed(parts) };
  return { kind: "constant", file, start, end, value: (parts[0] as string | undefined) ?? "" };
}

function isKnown(parts: Part[]): parts is (string | Interpolation)[] {
  return !parts.includes(undefined);
}

function addText(parts: Part[], text: string | undefined): void {
  const last = lastOf(parts);
  if (typeof last === "string" && text !== undefined) parts[parts.length - 1] = last + text;
  else if (text !== "") parts.push(text);
}

function addFormatted(context: Context, parts: Part[], node: TreeNode, raw: boolean): void {
  let { start } = node;
  const addUpTo = (end: number): void => {
    addText(parts, decodeString(context.file.text.slice(start, end).replace(/([{}])\1/g, "$1"), raw, node));
  };
  for (const field of node.children) {
    addUpTo(field.start);
    addField(context, parts, field, raw);
    start = field.end;
  }
  addUpTo(node.end);
}

function addField(context: Context, parts: Part[], node: TreeNode, raw: boolean): void {
  const { file } = context;
  const value = lowerExpression(context, child(node, 0));
  let conversion: Interpolation["conversion"];
  let format: FormattedString | undefined;
  for (const part of node.children) {
    const { type, start, end } = part;
    if (type === "=") {
      addText(parts, decodeString(file.text.slice(start, end), true, part));
      if (child(node, -1).type !== "format") conversion = "r";
    } else if (type === "conversion") {
      conversion = file.text[start] as Interpolation["conversion"];
    } else if (type === "format") {
      const inner: Part[] = [];
      addFormatted(context, inner, part, raw);
      if (isKnown(inner)) format = { kind: "fstring", file, start, end, parts: inner };
      else parts.push(undefined);
    }
  }
  parts.push({ file, start: node.start, end: node.end, value, conversion, format });
}
