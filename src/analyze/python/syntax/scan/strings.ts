import { lastOf } from "../../../../base/last.ts";
import { Fault } from "../fault.ts";
import { NO_CHILDREN, OPERAND, token, type TreeNode } from "../tree.ts";
import type { Scanner } from "./scanner.ts";

interface Quoting {
  /** Where the prefix starts. */
  readonly start: number;
  readonly quote: string;
  readonly raw: boolean;
  readonly formatted: boolean;
}

const plainText = /[^"'\\{}\r\n]*/y;
const namedCharacter = /\\N\{[\w -]*\}/y;
const escapedCharacter = /\\(?:\r\n|[^{}])?/y;
const conversion = /![rsa]/y;
const space = /\s*/y;

/**
 * Reads the string whose opening quote the scanner is at. The node covers the text between the quotes, its type is the
 * prefix, and its children are the `field`s of an f-string or a t-string.
 */
export function scanString(scanner: Scanner, start: number, prefix: string): TreeNode {
  const { text, offset } = scanner;
  const mark = text.charAt(offset);
  const quote = text[offset + 1] === mark && text[offset + 2] === mark ? mark.repeat(3) : mark;
  scanner.offset += quote.length;
  const formatted = prefix.includes("f") || prefix.includes("t");
  const content = scanContent(scanner, prefix, { start, quote, raw: prefix.includes("r"), formatted });
  scanner.offset += quote.length;
  return content;
}

/** Reads up to the closing quote or, in a field's `format`, up to the closing brace. */
function scanContent(scanner: Scanner, type: string, quoting: Quoting): TreeNode {
  const { text, offset: start } = scanner;
  const { quote, formatted } = quoting;
  let fields: TreeNode[] | undefined;
  for (;;) {
    scanner.skip(plainText);
    const { offset } = scanner;
    const character = text.charAt(offset);
    if (text.startsWith(quote, offset) || (type === "format" && character === "}")) {
      return token(type, start, offset, "", fields ?? NO_CHILDREN);
    }
    if (character === "" || (quote.length === 1 && (character === "\n" || character === "\r"))) {
      throw new Fault({ start: quoting.start, end: quoting.start + 1 }, "this string is never closed");
    }
    if (character === "\\") {
      if (quoting.raw || !scanner.skip(namedCharacter)) scanner.skip(escapedCharacter);
    } else if (!formatted || (character !== "{" && character !== "}")) {
      scanner.offset++;
    } else if (type !== "format" && text[offset + 1] === character) {
      scanner.offset += 2;
    } else if (character === "{") {
      (fields ??= []).push(scanField(scanner, quoting));
    } else {
      throw new Fault({ start: offset, end: offset + 1 }, "a `}` in an f-string must be written `}}`");
    }
  }
}

/** Its children are the value as a group, then any of `=` (with the text to show), `conversion` and `format`. */
function scanField(scanner: Scanner, quoting: Quoting): TreeNode {
  const { text, offset: start } = scanner;
  const tokens = scanner.scanField();
  const end = scanner.offset;
  const shown = lastOf(tokens)?.type === "=" && tokens.pop();
  if (tokens.length === 1) throw new Fault({ start, end: end + 1 }, "this field of an f-string has no value");
  tokens.push(token(")", end, end + 1, ") "));
  const parts = [token("group", start, end + 1, OPERAND, tokens)];
  if (shown) parts.push(token("=", start + 1, end, ""));
  if (scanner.skip(conversion)) {
    parts.push(token("conversion", end + 1, end + 2, ""));
    scanner.skip(space);
  }
  if (text[scanner.offset] === ":") {
    scanner.offset++;
    parts.push(scanContent(scanner, "format", quoting));
  }
  if (text[scanner.offset] !== "}") {
    throw new Fault({ start, end: end + 1 }, "this field of an f-string must end in `}`, after any `!r`, `!s` or `!a`");
  }
  scanner.leaveField();
  return token("field", start, ++scanner.offset, "", parts);
}
