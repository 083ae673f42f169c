import { Fault, type Range } from "../fault.ts";

const escape = /\\(?:\r\n|[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])|\r\n?/g;

const simpleEscapes: Readonly<Record<string, string>> = {
  "\n": "",
  "\r": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

/** The value of the text between a string's quotes; `undefined` when it names a character, as `\N{BULLET}` does. */
export function decodeString(text: string, raw: boolean, place: Range): string | undefined {
  if (raw || !text.includes("\\")) return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  let named = false as boolean;
  const value = text.replace(escape, (match: string, offset: number) => {
    if (match.startsWith("\r")) return "\n";
    const letter = match.charAt(1);
    if (letter === "N" && text[offset + 2] === "{") named = true;
    else if (match.length === 2 && "xuUN".includes(letter)) {
      throw new Fault(
        place,
        `\`\\${letter}\` starts an escape that is not complete; for a backslash, write \`\\\\\` or use a raw string`,
      );
    }
    if (letter >= "0" && letter <= "7") return String.fromCharCode(parseInt(match.slice(1), 8));
    if (match.length <= 3) return simpleEscapes[letter] ?? match;
    const code = parseInt(match.slice(2), 16);
    return code > 0x10ffff ? match : String.fromCodePoint(code);
  });
  return named ? undefined : value;
}
