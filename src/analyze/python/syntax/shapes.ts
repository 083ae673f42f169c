import { chainTemplate } from "./chains.ts";
import { diagnose } from "./diagnose.ts";
import { tooDeep } from "./fault.ts";
import { listTemplate } from "./lists.ts";
import { fill, LONG_CHAIN, shallow, type Template } from "./template.ts";
import type { Grammar, Outcome } from "./tree-sitter.ts";
import type { TreeNode } from "./tree.ts";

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

export type ShapeContext = keyof typeof frames;

/** Gives the smallest node that holds all the tokens, or throws a `Fault`. Groups among them stay unparsed. */
export type ShapeParser = (frame: ShapeContext, tokens: readonly TreeNode[]) => TreeNode;

/**
 * tree-sitter never sees the source, only the shape of one line or one pair of brackets: `total = price(item) + 1` is
 * `a = a .a + a`. Code repeats few shapes, so each is parsed once, and its tree is filled with the real tokens.
 * It also keeps strings, line ends and soft keywords, on which the grammar stumbles, away from it.
 */
export function shapeParser(grammar: Grammar): ShapeParser {
  const byHash = new Map<number, Shape>();

  function readingOf(frame: ShapeContext, tokens: readonly TreeNode[]): Reading {
    const hash = hashOf(tokens);
    for (let shape = byHash.get(hash); shape; shape = shape.next) if (fits(shape, frame, tokens)) return shape.reading;
    const reading = read(frame, tokens);
    byHash.set(hash, { frame, symbols: tokens.map(({ symbol }) => symbol), reading, next: byHash.get(hash) });
    return reading;
  }

  function read(frame: ShapeContext, tokens: readonly TreeNode[]): Reading {
    const parse = (fewer: readonly TreeNode[]): Template | undefined => {
      const reading = readingOf(frame, fewer);
      return reading.kind === "parsed" ? reading.template : undefined;
    };
    const holdsValues = frame !== "parameters" && frame !== "case";
    const composed =
      listTemplate(tokens, parse) ??
      (holdsValues && tokens.length < LONG_CHAIN ? chainTemplate(tokens, parse) : undefined);
    const outcome: Outcome = composed ? { kind: "parsed", template: composed } : parseFramed(grammar, frame, tokens);
    if (outcome.kind === "invalid" || tokens.length < LONG_CHAIN) return outcome;
    const template = shallow(outcome.template, tokens);
    return template === undefined ? { kind: "too-deep" } : { kind: "parsed", template };
  }

  return (frame, tokens) => {
    const reading = readingOf(frame, tokens);
    if (reading.kind === "parsed") return fill(reading.template, tokens);
    throw reading.kind === "invalid" ? diagnose(tokens, reading.near) : tooDeep(tokens[0] as TreeNode);
  };
}

type Reading = Outcome | { readonly kind: "too-deep" };

interface Shape {
  readonly frame: ShapeContext;
  readonly symbols: readonly string[];
  readonly reading: Reading;
  /** Another with the same hash. */
  readonly next: Shape | undefined;
}

/** A number, since joining the symbols of every line into a key would cost as much as scanning them. */
function hashOf(tokens: readonly TreeNode[]): number {
  let hash = 0;
  for (const { symbol } of tokens) hash = (Math.imul(hash, 257) + symbol.charCodeAt(0) + symbol.length) & 0x3fffffff;
  return hash;
}

function fits(shape: Shape, frame: ShapeContext, tokens: readonly TreeNode[]): boolean {
  const { symbols } = shape;
  if (shape.frame !== frame || symbols.length !== tokens.length) return false;
  for (let index = 0; index < symbols.length; index++) if (symbols[index] !== tokens[index]?.symbol) return false;
  return true;
}

function parseFramed(grammar: Grammar, frame: ShapeContext, tokens: readonly TreeNode[]): Outcome {
  const [before, after] = frames[frame];
  let text: string = before;
  const bounds = [text.length, ...tokens.map(({ symbol }) => (text += symbol).length)];
  return grammar(`${text}${after}\n`, bounds);
}
