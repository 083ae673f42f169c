import { interned } from "../../../../base/interned.ts";
import { OPERAND } from "../tree.ts";

export interface Word {
  readonly type: string;
  readonly symbol: string;
  readonly name: string;
}

function fixed(text: string): Word {
  return { type: text, symbol: interned(`${text} `), name: "" };
}

/** The keywords that never stand inside brackets. */
// prettier-ignore
export const statementKeywords: ReadonlySet<string> = new Set([
  "assert", "break", "class", "continue", "def", "del", "elif", "except", "finally", "global", "import", "nonlocal",
  "pass", "raise", "return", "try", "while", "with",
]);

// prettier-ignore
const expressionKeywords = ["and", "as", "async", "await", "else", "for", "from", "if", "in", "is", "lambda", "not", "or", "yield"];

const words = new Map<string, Word>([
  ...[...statementKeywords, ...expressionKeywords].map((text) => [text, fixed(text)] as const),
  ...["None", "True", "False"].map((text) => [text, { type: text, symbol: OPERAND, name: "" }] as const),
]);

/** Equal names share one string, which saves memory and makes them quick to compare. */
export function wordOf(text: string): Word {
  let word = words.get(text);
  if (!word) {
    const spelling = interned(text);
    // Python takes names that differ only in their Unicode form as one.
    word = { type: "identifier", symbol: OPERAND, name: spelling.normalize("NFKC") };
    words.set(spelling, word);
  }
  return word;
}

const RECENT_WORDS = 4096;
const recentWords = new Array<Word>(RECENT_WORDS).fill(fixed(""));

function spells(spelling: string, text: string, start: number, end: number): boolean {
  if (spelling.length !== end - start) return false;
  for (let at = start; at < end; at++) if (text.charCodeAt(at) !== spelling.charCodeAt(at - start)) return false;
  return true;
}

/** The word in a stretch of text. Any `hash` of its letters finds a recent one without making a string. */
export function asciiWordAt(text: string, start: number, end: number, hash: number): Word {
  const slot = hash & (RECENT_WORDS - 1);
  const recent = recentWords[slot] as Word;
  if (spells(recent.name || recent.type, text, start, end)) return recent;
  return (recentWords[slot] = wordOf(text.slice(start, end)));
}

export function isKeyword(type: string): boolean {
  return words.get(type)?.type === type && type !== "identifier";
}

// prettier-ignore
const operators = [
  "**=", "//=", ">>=", "<<=", "...",
  "**", "//", ">>", "<<", "<=", ">=", "==", "!=", "<>", "->", ":=", "+=", "-=", "*=", "/=", "%=", "@=", "&=", "|=", "^=",
  "+", "-", "*", "/", "%", "@", "&", "|", "^", "~", "<", ">", "=", ".", ",", ":", ";", "(", ")", "[", "]", "{", "}",
].map((text) => (text === "..." ? { ...fixed(text), symbol: OPERAND } : fixed(text)));

const operatorsByFirstCode = Array.from({ length: 128 }, (_, code) =>
  operators.filter(({ type }) => type.charCodeAt(0) === code),
);

/** The longest operator or bracket at an offset. */
export function operatorAt(text: string, offset: number): Word | undefined {
  for (const operator of operatorsByFirstCode[text.charCodeAt(offset)] ?? []) {
    if (operator.type.length === 1 || text.startsWith(operator.type, offset)) return operator;
  }
  return undefined;
}
