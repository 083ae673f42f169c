import { lastOf } from "../../../../base/last.ts";
import { counted } from "../../../../base/plural.ts";
import { Fault } from "../fault.ts";
import { MAX_BRACKET_DEPTH } from "../limits.ts";
import { endsOperand, NO_CHILDREN, OPERAND, token, TRAILER, type TreeNode } from "../tree.ts";
import { scanString } from "./strings.ts";
import { asciiWordAt, operatorAt, statementKeywords, type Word, wordOf } from "./vocabulary.ts";

const TAB = 9;
const LINE_FEED = 10;
const FORM_FEED = 12;
const RETURN = 13;
const SPACE = 32;
const BANG = 33;
const DOUBLE_QUOTE = 34;
const HASH = 35;
const QUOTE = 39;
const DOT = 46;
const COLON = 58;
const BACKSLASH = 92;

const comment = /[^\r\n]*/y;
const continuation = /\\(?:\r\n?|\n)/y;
const unicodeName = /[_\p{XID_Start}]\p{XID_Continue}*/uy;
const number = /0[xX][\da-fA-F_]+|0[oObB][\d_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:[eE][+-]?\d[\d_]*)?[jJ]?/y;
const stringPrefix = /^(?:[rubft]|r[bft]|[bft]r)$/i;
const closers: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** Where a run of tokens ends: with its line, at a closing bracket, or with the value of an f-string's field. */
type Extent = "line" | "brackets" | "field";

/** Cuts source into tokens. It throws a `Fault` at what is no token, and at brackets that do not match. */
export class Scanner {
  offset = 0;
  /** The brackets that are open. */
  private readonly open: TreeNode[] = [];
  /** Where the lines start that the last logical line went on to inside brackets. */
  readonly continuedLines: number[] = [];

  constructor(readonly text: string) {}

  /** The tokens from here to the end of the logical line. */
  scanLine(): TreeNode[] {
    if (this.open.length > 0) this.open.length = 0;
    if (this.continuedLines.length > 0) this.continuedLines.length = 0;
    const tokens: TreeNode[] = [];
    const closer = this.scanTokens(tokens, "line");
    if (closer) throw new Fault(closer, `this \`${closer.type}\` closes no bracket`);
    return tokens;
  }

  /** The value of the f-string field whose brace is here, as if it stood in round brackets. */
  scanField(): TreeNode[] {
    const start = this.offset++;
    const tokens = [token("(", start, this.offset, "( ")];
    this.enter(token("{", start, this.offset, ""));
    const closer = this.scanTokens(tokens, "field");
    if (closer?.type === "}") this.offset--;
    else if (closer) throw this.unclosed();
    return tokens;
  }

  /** A field stays open while its format is read, so that formats inside formats count as nesting. */
  leaveField(): void {
    this.open.pop();
  }

  /** Moves past a match of a sticky pattern, if there is one here. */
  skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }

  /** Gives the closing bracket at which it stopped, if it did. */
  private scanTokens(tokens: TreeNode[], extent: Extent): TreeNode | undefined {
    const { text } = this;
    while (this.offset < text.length) {
      const start = this.offset;
      const code = text.charCodeAt(start);
      if (isBlank(code)) {
        let end = start + 1;
        while (end < text.length && isBlank(text.charCodeAt(end))) end++;
        this.offset = end;
      } else if (isLetter(code) || code > 127) {
        this.scanWord(tokens, extent);
      } else if (code === LINE_FEED || code === RETURN) {
        if (extent === "line") return undefined;
        this.continuedLines.push(++this.offset);
      } else if (code === DOUBLE_QUOTE || code === QUOTE) {
        this.addString(tokens, start, "");
      } else if (code === HASH) {
        this.skip(comment);
      } else if (isDigit(code) || (code === DOT && isDigit(text.charCodeAt(start + 1)))) {
        this.skip(number);
        tokens.push(token("number", start, this.offset, OPERAND));
      } else if (code === BACKSLASH) {
        if (!this.skip(continuation)) throw new Fault({ start, end: start + 1 }, "a `\\` must be last on its line");
      } else if (extent === "field" && (code === COLON || (code === BANG && text[start + 1] !== "="))) {
        return undefined;
      } else {
        const operator = operatorAt(text, start);
        if (!operator) throw this.strayCharacter();
        const { type } = operator;
        const found = this.take(operator, start + type.length);
        if (type === ")" || type === "]" || type === "}") return found;
        const opens = type === "(" || type === "[" || type === "{";
        tokens.push(opens ? this.scanGroup(found, type !== "{" && endsOperand(lastOf(tokens))) : found);
      }
    }
    if (extent !== "line") throw this.unclosed();
    return undefined;
  }

  private take({ type, symbol, name }: Word, end: number): TreeNode {
    const start = this.offset;
    this.offset = end;
    return { type, start, end, children: NO_CHILDREN, symbol, name };
  }

  private scanWord(tokens: TreeNode[], extent: Extent): void {
    const { text, offset: start } = this;
    let end = start;
    let next = text.charCodeAt(end);
    let hash = 0;
    while (isLetter(next) || isDigit(next)) {
      hash = (Math.imul(hash, 31) + next) | 0;
      next = ++end < text.length ? text.charCodeAt(end) : 0;
    }
    if (next > 127) {
      unicodeName.lastIndex = start;
      if (!unicodeName.test(text)) throw this.strayCharacter();
      end = unicodeName.lastIndex;
    }
    if ((next === DOUBLE_QUOTE || next === QUOTE) && stringPrefix.test(text.slice(start, end))) {
      this.offset = end;
      this.addString(tokens, start, text.slice(start, end).toLowerCase());
      return;
    }
    const word = next > 127 ? wordOf(text.slice(start, end)) : asciiWordAt(text, start, end, hash);
    if (extent !== "line" && word.symbol !== OPERAND && statementKeywords.has(word.type) && this.startsLine(tokens)) {
      throw this.unclosed();
    }
    tokens.push(this.take(word, end));
  }

  /** Whether a statement could start here. In `class="wide"` the keyword is meant as a name. */
  private startsLine(tokens: readonly TreeNode[]): boolean {
    const asName = /\w+\s*[=,)]/y;
    asName.lastIndex = this.offset;
    return (lastOf(this.continuedLines) ?? 0) > (lastOf(tokens)?.end ?? 0) && !asName.test(this.text);
  }

  /** Strings that follow one another are one token, with a child for each. */
  private addString(tokens: TreeNode[], start: number, prefix: string): void {
    const piece = scanString(this, start, prefix);
    const previous = lastOf(tokens);
    if (previous?.type === "string") {
      (previous.children as TreeNode[]).push(piece);
      tokens[tokens.length - 1] = token("string", previous.start, this.offset, OPERAND, previous.children);
    } else tokens.push(token("string", start, this.offset, OPERAND, [piece]));
  }

  private scanGroup(opener: TreeNode, trails: boolean): TreeNode {
    this.enter(opener);
    const tokens = [opener];
    const closer = this.scanTokens(tokens, "brackets") as TreeNode;
    if (closer.type !== closers[opener.type]) throw this.mismatch(opener, closer);
    this.open.pop();
    tokens.push(closer);
    return token("group", opener.start, closer.end, trails ? TRAILER : OPERAND, tokens);
  }

  private enter(opener: TreeNode): void {
    if (this.open.push(opener) > MAX_BRACKET_DEPTH) {
      throw new Fault(opener, `brackets are nested more than ${MAX_BRACKET_DEPTH} deep`, "limit");
    }
  }

  private mismatch(opener: TreeNode, closer: TreeNode): Fault {
    const lines = this.text.slice(opener.start, closer.start).match(/\r\n?|\n/g)?.length ?? 0;
    const place = lines === 0 ? "before it" : `${counted(lines, "line")} above`;
    return new Fault(closer, `this \`${closer.type}\` does not match the \`${opener.type}\` ${place}`);
  }

  private unclosed(): Fault {
    const opener = lastOf(this.open) as TreeNode;
    return new Fault(opener, `this \`${opener.type}\` is never closed`);
  }

  private strayCharacter(): Fault {
    const start = this.offset;
    const code = this.text.codePointAt(start) as number;
    const character = String.fromCodePoint(code);
    const label = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
    const shown = /[\p{C}\p{Z}`]/u.test(character) ? label : `\`${character}\` (${label})`;
    return new Fault({ start, end: start + character.length }, `the character ${shown} cannot stand outside a string`);
  }
}

function isBlank(code: number): boolean {
  return code === SPACE || code === TAB || code === FORM_FEED;
}

function isLetter(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}
