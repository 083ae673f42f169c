import type { Module } from "../../src/analyze/python/syntax/nodes.ts";
import { walk } from "../../src/analyze/python/syntax/walk.ts";
import { applyEdits, type TextEdit } from "../../src/text/edit.ts";
import { textOf } from "../../src/text/source.ts";

/** Names that Python or a library looks up by their spelling. */
const MEANINGFUL = /^(__.*__|layout|self|cls)$/;

/** The variables, functions and parameters that are spelt nowhere else: in no string, import, keyword or attribute. */
export function renamable(modules: readonly Module[], texts: readonly string[]): string[] {
  const bound = new Set<string>();
  const fixed = new Set<string>();
  const uses = new Map<string, number>();
  const use = (name: string) => uses.set(name, (uses.get(name) ?? 0) + 1);
  for (const { body } of modules) {
    walk(body, (node) => {
      if (node.kind === "name") use(node.name);
      if (node.kind === "assign" || node.kind === "for")
        for (const target of node.kind === "for" ? [node.target] : node.targets)
          if (target.kind === "name") bound.add(target.name);
      if (node.kind === "function") {
        for (const { name } of [node.name, ...node.parameters]) {
          bound.add(name);
          use(name);
        }
      }
      if (node.kind === "class")
        for (const member of node.body)
          for (const [word] of textOf(member).matchAll(/(?<=^|def )\w+/g)) fixed.add(word);
    });
  }
  const words = texts.flatMap((text) => text.match(/\w+/g) ?? []);
  return [...bound].filter(
    (name) =>
      !MEANINGFUL.test(name) && !fixed.has(name) && words.filter((word) => word === name).length === uses.get(name),
  );
}

/** Breaks lines, adds comments and brackets, and swaps quotes, at the places that `chosen` picks. */
export function reformatted({ file, body }: Module, chosen: () => boolean): string {
  const edits: TextEdit[] = [];
  const replace = (start: number, end: number, text: string) => edits.push({ span: { file, start, end }, text });
  walk(body, (node) => {
    if (node.kind === "constant" && /^"[^"'\\\n]*"$/.test(textOf(node)) && chosen()) {
      replace(node.start, node.start + 1, "('");
      replace(node.end - 1, node.end, "')");
    }
    const items = node.kind === "call" ? [...node.args, ...node.keywords] : node.kind === "list" ? node.items : [];
    for (const { start } of items) if (chosen()) replace(start, start, '  # a comment with " and (\n\n  ');
    return node.kind !== "fstring";
  });
  return applyEdits(file, edits).text;
}
