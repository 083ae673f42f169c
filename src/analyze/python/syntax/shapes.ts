import { diagnose } from "./diagnose.ts";
import { tooDeep } from "./fault.ts";
import { fill, LONG_CHAIN, shallow } from "./template.ts";
import type { TreeNode } from "./tree.ts";
import type { Grammar, Outcome } from "./tree-sitter.ts";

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
  const known = new Map<string, Reading>();
  return (frame, tokens) => {
    let shape: string = frame;
    for (const { symbol } of tokens) shape += symbol;
    let reading = known.get(shape);
    if (!reading) known.set(shape, (reading = read(grammar, frame, tokens)));
    if (reading.kind === "parsed") return fill(reading.template, tokens);
    throw reading.kind === "invalid" ? diagnose(tokens, reading.near) : tooDeep(tokens[0] as TreeNode);
  };
}

type Reading = Outcome | { readonly kind: "too-deep" };

function read(grammar: Grammar, frame: Frame, tokens: readonly TreeNode[]): Reading {
  const [before, after] = frames[frame];
  let text: string = before;
  const bounds = [text.length, ...tokens.map(({ symbol }) => (text += symbol).length)];
  const outcome = grammar(`${text}${after}\n`, bounds);
  if (outcome.kind === "invalid" || tokens.length < LONG_CHAIN) return outcome;
  const template = shallow(outcome.template, tokens);
  return template === undefined ? { kind: "too-deep" } : { kind: "parsed", template };
}
