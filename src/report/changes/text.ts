import type { ChalkInstance } from "chalk";
import type { ProjectChanges } from "../../diff/index.ts";
import { printable } from "../../text/printable.ts";
import { NO_CHANGE, outlineOf, type Row, SIGNS } from "./outline.ts";

export function formatText(changes: ProjectChanges, revision: string, colours: ChalkInstance): string {
  const paints = { added: colours.green, removed: colours.red, changed: colours.yellow };
  function lines({ status, pieces, details }: Row, indent: string): string[] {
    const text = pieces.map((piece) => (typeof piece === "string" ? piece : piece.code)).join(" ");
    return [
      indent + paints[status](`${SIGNS[status]} ${printable(text)}`),
      ...details.flatMap((row) => lines(row, `${indent}    `)),
    ];
  }
  const sections = outlineOf(changes).map(({ title, counts, rows }) =>
    [colours.bold(`${title}: ${counts}`), ...rows.flatMap((row) => lines(row, "  "))].join("\n"),
  );
  return `${sections.join("\n\n") || `${NO_CHANGE} ${printable(revision)}.`}\n`;
}
