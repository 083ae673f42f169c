import type { ChalkInstance } from "chalk";
import { structuredPatch } from "diff";
import type { FileChange } from "../text/edit.ts";
import { printable } from "../text/printable.ts";

/** As Git writes it: quoted where it has a character that would end it, and with a tab after one that has a space. */
function patchName(name: string): string {
  if (/["\\\p{Cc}]/u.test(name))
    return JSON.stringify(name).replace(
      /\\u00(..)/g,
      (_, hex: string) => `\\${parseInt(hex, 16).toString(8).padStart(3, "0")}`,
    );
  return name.includes(" ") ? `${name}\t` : name;
}

function patchLines({ file, text }: FileChange): string[] {
  const { hunks } = structuredPatch("", "", file.text, text, "", "", { context: 3 });
  if (hunks.length === 0) return [];
  const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
  return [
    `--- ${patchName(`a/${file.name}`)}`,
    `+++ ${patchName(`b/${file.name}`)}`,
    ...hunks.flatMap((hunk) => [
      `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
      ...hunk.lines,
    ]),
  ];
}

function forTerminal(line: string, index: number, colours: ChalkInstance): string {
  const shown = printable(line.replace(/\r$/, ""));
  if (index < 2) return colours.bold(shown);
  if (line.startsWith("@")) return colours.cyan(shown);
  if (line.startsWith("+")) return colours.green(shown);
  return line.startsWith("-") ? colours.red(shown) : shown;
}

/**
 * A patch of the decoded text, which `git apply` takes for plain UTF-8 files. With `colours` it is for a terminal, and
 * control characters are shown as escapes.
 */
export function unifiedDiff(changes: readonly FileChange[], colours?: ChalkInstance): string {
  return changes
    .flatMap((change) =>
      patchLines(change).map((line, index) => `${colours ? forTerminal(line, index, colours) : line}\n`),
    )
    .join("");
}
