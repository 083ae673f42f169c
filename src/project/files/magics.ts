/** Cell magics whose body is Python that runs in the notebook's own namespace. */
const PYTHON_CELL_MAGIC = /^\s*%%(time|capture|prun|debug)\b/;
const SHELL_OR_MAGIC = /^\s*[%!?]|^\s*[\w.*]+\?{1,2}\s*$/;
/** IPython takes these without their `%`, unless they are used as Python names. */
const AUTOMAGIC =
  /^\s*(pip|conda|cd|ls|mkdir|cat|matplotlib|load_ext|autoreload|run|env)\s+(?!(?:if|in|is|and|or)\b)(?:[\w~"']|--?\w|\.\.|\.?\/\w)/;
const CAPTURE = /^(\s*[\w, ]+=\s*)([%!].*)$/s;
const TOKEN = /\\.|"""|'''|["'#()[\]{}]/gs;

interface Scan {
  depth: number;
  quote: string | undefined;
}

function advance(scan: Scan, line: string): void {
  for (const [token] of line.matchAll(TOKEN)) {
    if (scan.quote) scan.quote = token.startsWith(scan.quote) ? undefined : scan.quote;
    else if (token === "#") break;
    else if (/^["']/.test(token)) scan.quote = token;
    else if ("([{".includes(token)) scan.depth++;
    else if (")]}".includes(token)) scan.depth = Math.max(0, scan.depth - 1);
  }
  if (scan.quote?.length === 1 && !line.endsWith("\\")) scan.quote = undefined;
}

function maskedStatement(line: string): string | undefined {
  // Another file's names come into the notebook, as with a star import that cannot be followed.
  const stand = /^\s*%?run\s/.test(line) ? "from __notebook__ import *" : "pass";
  if (SHELL_OR_MAGIC.test(line) || AUTOMAGIC.test(line)) return line.replace(/^\s*/, `$&${stand}  # `);
  return CAPTURE.test(line) ? line.replace(CAPTURE, "$1get_ipython()  # $2") : undefined;
}

/** A cell's lines, with IPython's own syntax turned into Python that does nothing. Each line keeps its place. */
export function maskMagics(lines: readonly string[]): string[] {
  const first = lines.find((line) => line.trim() !== "") ?? "";
  if (/^\s*%%/.test(first) && !PYTHON_CELL_MAGIC.test(first)) return lines.map((line) => `# ${line}`);
  const scan: Scan = { depth: 0, quote: undefined };
  let continues: "magic" | "python" | undefined;
  return lines.map((line) => {
    const startsStatement = !continues && scan.depth === 0 && !scan.quote;
    const masked = continues === "magic" ? `# ${line}` : startsStatement ? maskedStatement(line) : undefined;
    if (masked === undefined) advance(scan, line);
    continues = /\\\r?$/.test(line) ? (masked === undefined ? "python" : "magic") : undefined;
    return masked ?? line;
  });
}
