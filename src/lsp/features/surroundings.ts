// Completion is asked for where the code does not parse, so this reads only as far as the cursor, and accepts anything.

/** A bracket that is open at the cursor. */
export interface OpenBracket {
  readonly bracket: string;
  /** The dotted name before it. */
  readonly callee: string;
  /** The text of its arguments or items so far, without comments. The cursor is in the last. */
  readonly items: string[];
}

export interface Surroundings {
  /** Innermost first. */
  readonly brackets: readonly OpenBracket[];
  /** Where the text of the string that holds the cursor starts. That string is not in the last item. */
  readonly stringStart: number | undefined;
}

const TOKEN = /#[^\r\n]*|(?<quote>"{3}|'{3}|"|')|[()[\]{},]|^[ \t]*(?:(?:def|class|return|import|from) |@)/gm;

/** The end of a string: its closing quote, or for one that was left open, the end of its line. */
function endOfString(text: string, from: number, quote: string): number | undefined {
  const ending = new RegExp(String.raw`\\(?:\r\n|[^])|${quote}${quote.length === 1 ? "|[\r\n]" : ""}`, "g");
  ending.lastIndex = from;
  for (let match = ending.exec(text); match; match = ending.exec(text))
    if (!match[0].startsWith("\\")) return ending.lastIndex;
  return undefined;
}

/** `text` is the Python before the cursor. */
export function surroundingsOf(text: string): Surroundings {
  const open: (OpenBracket & { start: number })[] = [];
  let stringStart: number | undefined;
  let end = text.length;
  function take(upTo: number, next: number): void {
    const innermost = open.at(-1);
    if (!innermost) return;
    innermost.items.push(`${innermost.items.pop() ?? ""}${text.slice(innermost.start, upTo)}`);
    innermost.start = next;
  }
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [{ 0: token, index }, after] = [match, TOKEN.lastIndex];
    if (match.groups?.quote) {
      const closed = endOfString(text, after, token);
      TOKEN.lastIndex = closed ?? text.length;
      if (closed === undefined) [stringStart, end] = [after, index];
    } else if (token.startsWith("#")) {
      if (after === text.length) return { brackets: [], stringStart: undefined };
      take(index, after);
    } else if (token === ",") {
      take(index, after);
      open.at(-1)?.items.push("");
    } else if ("([{".includes(token)) {
      take(index, index);
      let start = index;
      while (/[\w.]/.test(text.charAt(start - 1))) start--;
      open.push({ bracket: token, callee: text.slice(start, index), items: [""], start: after });
    } else if (")]}".includes(token)) open.pop();
    // A statement starts, so what was left open above is forgotten.
    else open.length = 0;
  }
  take(end, end);
  return { brackets: open.reverse(), stringStart };
}
