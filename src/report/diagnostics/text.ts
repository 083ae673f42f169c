import type { ChalkInstance } from "chalk";
import type { Diagnostic, Severity } from "../../model/diagnostic.ts";
import { type Group, groupBy } from "../../base/grouping.ts";
import { counted } from "../../base/plural.ts";
import { printable } from "../../text/printable.ts";
import { codeFrame, type Mark } from "./code-frame.ts";
import { placeOf, showPlace } from "./place.ts";

const MAX_RELATED_PLACES = 10;
const NOTE_WIDTH = 100;

export function severityColour(severity: Severity, colours: ChalkInstance): ChalkInstance {
  return { error: colours.red, warning: colours.yellow, hint: colours.cyan }[severity].bold;
}

/** Marks by file and cell, in the order of their first mention. */
function groupMarks(marks: readonly Mark[]): Group<Mark>[] {
  return groupBy(marks, ({ span }) => `${placeOf(span).cell} ${span.file.name}`);
}

/** Breaks at spaces, but not in code between backticks, which users copy. */
function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.match(/(?:`[^`]*`|\S)+/g) ?? []) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** A finding with its code, the other places involved, what will happen and how to fix it. */
export function fullFinding(diagnostic: Diagnostic, colours: ChalkInstance): string {
  const { rule, severity, span, message, related, consequence, help, fix } = diagnostic;
  const paint = severityColour(severity, colours);
  const blue = colours.blue.bold;
  const marks: Mark[] = [
    { span, symbol: "^", label: "", paint },
    ...related
      .slice(0, MAX_RELATED_PLACES)
      .map((place): Mark => ({ span: place.span, symbol: "-", label: place.message, paint: blue })),
  ];
  const gutter = String(Math.max(...marks.map((mark) => placeOf(mark.span).endLine))).length;
  const margin = " ".repeat(gutter);
  const notes = [
    [
      "note",
      related.length > MAX_RELATED_PLACES ? `And ${counted(related.length - MAX_RELATED_PLACES, "more place")}.` : "",
    ],
    ["note", consequence],
    ["help", help],
    ["fix", fix ? `${fix.title} (${fix.safe ? "--fix" : "--fix --unsafe-fixes"})` : ""],
  ] as const;
  const lines = [
    `${paint(`${severity}[${rule}]`)}${colours.bold(`: ${printable(message)}`)}`,
    ...groupMarks(marks).flatMap((group, index) => [
      `${margin}${blue(index === 0 ? "-->" : ":::")} ${printable(showPlace(group[0].span))}`,
      ...codeFrame(group, gutter, colours),
    ]),
    ...notes.flatMap(([label, text]) =>
      wrapped(printable(text), NOTE_WIDTH).map((line, index) =>
        index === 0
          ? `${margin} ${blue("=")} ${colours.bold(`${label}:`)} ${line}`
          : `${margin}${" ".repeat(label.length + 5)}${line}`,
      ),
    ),
  ];
  return `${lines.join("\n")}\n\n`;
}

export function conciseFinding({ rule, severity, span, message }: Diagnostic, colours: ChalkInstance): string {
  const label = severityColour(severity, colours)(`${severity}[${rule}]`);
  return `${colours.bold(printable(showPlace(span)))}: ${label} ${printable(message)}\n`;
}
