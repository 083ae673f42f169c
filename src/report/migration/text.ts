import type { ChalkInstance } from "chalk";
import { counted } from "../../base/plural.ts";
import type { Migration, Outcome } from "../../model/migration.ts";
import { showLine } from "../../text/position.ts";
import { printable } from "../../text/printable.ts";

function entry({ name, span, status, reason, message, place, help }: Outcome, colours: ChalkInstance): string[] {
  const label = status === "migrated" ? colours.green.bold("moves") : colours.yellow.bold("stays");
  const isElsewhere = place && showLine(place) !== showLine(span);
  return [
    `${label} ${colours.bold(printable(name))} (${printable(showLine(span))})${reason ? ` [${reason}]` : ""}`,
    `      ${printable(isElsewhere ? `${showLine(place)}: ${message}` : message)}`,
    ...(help ? [`      ${colours.cyan("help:")} ${help}`] : []),
  ];
}

/** What moves, what stays and why, and what to do next. */
export function formatSummary(
  { outcomes, changes, requirements }: Migration,
  isWritten: boolean,
  colours: ChalkInstance,
): string {
  if (outcomes.length === 0) return "No callback has a wildcard click Input, so there is nothing to migrate.\n";
  const moved = outcomes.filter(({ status }) => status === "migrated");
  const stayed = outcomes.filter(({ status, reason }) => status === "skipped" && reason !== "not-selected");
  const share = `${moved.length} of ${counted(outcomes.length, "callback")}`;
  const files = counted(changes.length, "file");
  const totals = isWritten
    ? `Migrated ${share}, and changed ${files}.`
    : `${share} can move${changes.length > 0 ? `, which would change ${files}. Pass --write to apply it` : ""}.`;
  const needs = requirements.length > 0 ? [`The result needs ${requirements.join(" or ")}, and dash>=2.16.`] : [];
  return [
    ...[...moved, ...stayed].flatMap((each) => entry(each, colours)),
    "",
    colours.bold(totals),
    ...needs,
    "",
  ].join("\n");
}
