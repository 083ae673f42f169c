import type { Call, Module } from "../../analyze/python/syntax/nodes.ts";
import { walk } from "../../analyze/python/syntax/walk.ts";
import type { TextEdit } from "../../text/edit.ts";
import { sameSpan, type Span, spanContains } from "../../text/source.ts";

function callAt(module: Module, span: Span): Call | undefined {
  let found: Call | undefined;
  walk(module.body, (node) => {
    if (node.kind === "call" && sameSpan(node, span)) found = node;
    // A definition's decorators may lie outside its span.
    return node.kind === "function" || node.kind === "class" || spanContains(node, span);
  });
  return found;
}

/** The edits that give a call `name=value`; none where the call may already pass it in another way. */
export function setKeyword(module: Module, span: Span, name: string, value: string): TextEdit[] | undefined {
  const call = callAt(module, span);
  if (!call) return undefined;
  const present = call.keywords.find((keyword) => keyword.name === name);
  if (present) return present.value.kind === "constant" ? [{ span: present.value, text: value }] : undefined;
  if (call.keywords.some((keyword) => keyword.name === undefined) || call.args.at(-1)?.kind === "constant")
    return undefined;
  const last = [...call.args, ...call.keywords].sort((a, b) => a.start - b.start).at(-1);
  return last && append(call, last, `${name}=${value}`);
}

/** Follows the call's own style: on the same line, or on a line of its own with the comments left in place. */
function append({ file, end }: Call, last: Span, argument: string): TextEdit[] {
  const insert = (at: number, text: string): TextEdit => ({ span: { file, start: at, end: at }, text });
  const tail = file.text.slice(last.end, end - 1);
  const code = tail.replace(/#[^\r\n]*/g, (comment) => " ".repeat(comment.length)).trimEnd();
  const hasComma = code.endsWith(",");
  const codeEnd = last.end + code.length;
  const lineEnd = /\r\n?|\n/.exec(tail.slice(code.length));
  if (!lineEnd) return [insert(codeEnd, hasComma ? ` ${argument},` : `, ${argument}`)];
  const lineStart = Math.max(file.text.lastIndexOf("\n", last.start), file.text.lastIndexOf("\r", last.start)) + 1;
  const indent = /^[ \t]*/.exec(file.text.slice(lineStart, last.start))?.[0] ?? "";
  const rest = tail.slice(code.length, code.length + lineEnd.index);
  const text = `${hasComma ? "" : ","}${rest}${lineEnd[0]}${indent}${argument}${hasComma ? "," : ""}`;
  return [{ span: { file, start: codeEnd, end: codeEnd + rest.length }, text }];
}
