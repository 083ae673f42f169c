import type { SourceFile } from "../text/source.ts";
import { printable } from "../text/printable.ts";

const DELAY_MS = 1000;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[2K";

export interface Progress {
  readonly show: (file: SourceFile) => void;
  readonly clear: () => void;
}

/** A line on a terminal, once a run has passed a second. The analysis never yields, so no timer could draw it. */
export function progressLine(
  stream: Pick<NodeJS.WriteStream, "isTTY" | "columns"> & { write(text: string): unknown } = process.stderr,
  now = (): number => performance.now(),
): Progress {
  const seen = new Set<string>();
  let due = DELAY_MS;
  let drawn = false;
  return {
    show(file) {
      seen.add(file.path);
      if (!stream.isTTY || process.env.TERM === "dumb" || now() < due) return;
      due = now() + REDRAW_MS;
      drawn = true;
      // Letters outside ASCII may be two columns wide, and a line that wraps cannot be cleared.
      const line = `Reading file ${seen.size}: ${printable(file.name)}`;
      const room = ((stream.columns || 80) - 1) / (/^[ -~]*$/.test(line) ? 1 : 2);
      stream.write(CLEAR_LINE + line.slice(0, room));
    },
    clear() {
      if (drawn) stream.write(CLEAR_LINE);
      drawn = false;
    },
  };
}
