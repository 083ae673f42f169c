import { diagnose } from "./diagnose.ts";
import { tooDeep } from "./fault.ts";
import { join, type TreeNode } from "./tree.ts";
import type { Grammar, Outcome, Template } from "./tree-sitter.ts";

/** The code to put before and after a run of tokens so that it makes a whole program. */
const frames = {
  alone: ["", ""],
  trailer: ["a", ""],
  parameters: ["def a", ":a"],
  decorator: ["", "\ndef a():a"],
  header: ["", "a"],
  elif: ["if a:a\n", "a"],
  except: ["try:a\n", "a"],
  match: ["", "\n case a:a"],
  case: ["match a:\n ", "a"],
} as const;

export type Frame = keyof typeof frames;

/** Gives the smallest node that holds all the tokens, or throws a `Fault`. Groups among them stay unparsed. */
export type ShapeParser = (frame: Frame, tokens: readonly TreeNode[]) => TreeNode;

/**
 * tree-sitter never sees the source, only the shape of one line or one pair of brackets: `total = price(item) + 1` is
 * `a = a .a + a`. Code repeats few shapes, so each is parsed once, and its tree is filled with the real tokens.
 * It also keeps strings, line ends and soft keywords, on which the grammar stumbles, away from it.
 */
export function shapeParser(grammar: Grammar): ShapeParser {
  const known = new Map<string, Outcome>();
  return (frame, tokens) => {
    let shape: string = frame;
    for (const { symbol } of tokens) shape += symbol;
    let outcome = known.get(shape);
    if (!outcome) {
      const [before, after] = frames[frame];
      let offset = before.length;
      const bounds = [offset, ...tokens.map(({ symbol }) => (offset += symbol.length))];
      outcome = grammar(`${before}${shape.slice(frame.length)}${after}\n`, bounds);
      known.set(shape, outcome);
    }
    if (outcome.kind === "parsed") return fill(outcome.template, tokens);
    throw outcome.kind === "invalid" ? diagnose(tokens, outcome.near) : tooDeep(tokens[0] as TreeNode);
  };
}

function fill(template: Template, tokens: readonly TreeNode[]): TreeNode {
  if (typeof template === "number") return tokens[template] as TreeNode;
  return join(
    template.type,
    template.children.map((child) => fill(child, tokens)),
  );
}
