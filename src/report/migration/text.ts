import type { ChalkInstance } from "chalk";
import { counted } from "../../base/plural.ts";
import { type Gain, type Migration, type Outcome, SCRIPT_ROUTE } from "../../model/migration.ts";
import { showLine } from "../../text/position.ts";
import { printable } from "../../text/printable.ts";

function gainText({ ends, mayEndOthers, endsInitialCall }: Gain): string {
  const renderers = ends.map(({ name, span }) => `\`${name}\` (${showLine(span)})`);
  if (mayEndOthers) renderers.push("any code that was not followed");
  const savings = [
    ...(renderers.length > 0 ? [`a request on each render of its buttons by ${renderers.join(", ")}`] : []),
    ...(endsInitialCall ? ["its initial call"] : []),
  ];
  return savings.join(", and ") || "no request, since no render fires it through its buttons alone";
}

function needsLines({ requirements, requirementFiles = [], changes }: Migration): string[] {
  if (requirements.length === 0) return [];
  const names = printable(requirementFiles.map(({ name }) => name).join(", "));
  const isAdded = requirementFiles.every((file) =>
    changes.some((change) => change.file === file && change.text.includes("dash-relay")),
  );
  const advice = isAdded ? `It is added to ${names}.` : `Pass --add-requirement to add it to ${names}.`;
  return [
    `The result needs ${requirements.join(" or ")}, with dash>=2.16 and Python 3.10 or later.${names && ` ${advice}`}`,
    `The browser loads ${SCRIPT_ROUTE}, whatever the app's prefix: a proxy or request filter has to let that through.`,
  ];
}

function entry({ name, span, status, reason, message, place, help, gain }: Outcome, colours: ChalkInstance): string[] {
  const label = status === "migrated" ? colours.green.bold("moves") : colours.yellow.bold("stays");
  const isElsewhere = place && showLine(place) !== showLine(span);
  return [
    `${label} ${colours.bold(printable(name))} (${printable(showLine(span))})${reason ? ` [${reason}]` : ""}`,
    `      ${printable(isElsewhere ? `${showLine(place)}: ${message}` : message)}`,
    ...(gain ? [`      ${colours.cyan("saves:")} ${printable(gainText(gain))}`] : []),
    ...(help ? [`      ${colours.cyan("help:")} ${help}`] : []),
  ];
}

/** What moves, what stays and why, and what to do next. */
export function formatSummary(migration: Migration, isWritten: boolean, colours: ChalkInstance): string {
  const { outcomes, changes } = migration;
  if (outcomes.length === 0) return "No callback has a wildcard click Input, so there is nothing to migrate.\n";
  const moved = outcomes.filter(({ status }) => status === "migrated");
  const stayed = outcomes.filter(({ status, reason }) => status === "skipped" && reason !== "not-selected");
  const share = `${moved.length} of ${counted(outcomes.length, "callback")}`;
  const files = counted(changes.length, "file");
  const totals = isWritten
    ? `Migrated ${share}, and changed ${files}.`
    : `${share} can move${changes.length > 0 ? `, which would change ${files}. Pass --write to apply it` : ""}.`;
  return [
    ...[...moved, ...stayed].flatMap((each) => entry(each, colours)),
    "",
    colours.bold(totals),
    ...needsLines(migration),
    "",
  ].join("\n");
}
