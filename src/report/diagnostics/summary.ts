import type { ChalkInstance } from "chalk";
import { counted, withCommas } from "../../base/plural.ts";
import { printable } from "../../text/printable.ts";
import type { Coverage } from "../../check/coverage.ts";
import { showPlace } from "./place.ts";
import { countOf, type Report } from "./report.ts";
import { severityColour } from "./text.ts";

function frameworkNote(framework: string): string {
  return `This is a ${framework} project. ${framework} builds its layout and callbacks at run time, and relay-lint has no model of it.`;
}

export function noDashCode({ files, unchecked: { framework, skippedFile } }: Coverage): string {
  if (framework) return `${frameworkNote(framework)} Nothing was checked.`;
  if (skippedFile)
    return `Dash code was found only in skipped files, such as ${printable(skippedFile.name)}. Nothing was checked. To check tests, name their folder.`;
  return `No Dash code found${files === 0 ? ": there are no Python files here" : ` in ${counted(files, "Python file")}`}. Nothing was checked.`;
}

function verdict(report: Report, colours: ChalkInstance): string[] {
  const found = (["error", "warning", "hint"] as const).flatMap((severity) => {
    const count = countOf(report, severity);
    return count === 0 ? [] : severityColour(severity, colours)(counted(count, severity));
  });
  if (found.length > 0) return [`Found ${found.join(", ").replace(/, (?!.*, )/, " and ")}.`];
  if (report.coverage.isEmpty) return [];
  if (report.failures.length > 0) return ["No findings in the part that was checked."];
  return [colours.green.bold(report.baselined > 0 ? "No new findings." : "No findings.")];
}

function fixes({ diagnostics, fixed }: Report): string[] {
  const safe = diagnostics.filter(({ fix }) => fix?.safe).length;
  const unsafe = diagnostics.filter(({ fix }) => fix?.safe === false).length;
  const offers = [
    ...(safe > 0 ? [`${withCommas(safe)} can be fixed with --fix`] : []),
    ...(unsafe > 0 ? [`${withCommas(unsafe)} ${safe > 0 ? "more" : "can be fixed"} with --fix --unsafe-fixes`] : []),
  ];
  return [
    ...(fixed > 0 ? [`Fixed ${counted(fixed, "finding")}.`] : []),
    ...(offers.length > 0 ? [`${offers.join(", and ")}.`] : []),
  ];
}

function hidden({ suppressed, baselined, outdated }: Report): string[] {
  return [
    ...(baselined > 0 ? [`The baseline hides ${counted(baselined, "finding")}.`] : []),
    ...(outdated > 0
      ? [`${counted(outdated, "finding")} in the baseline ${outdated === 1 ? "is" : "are"} gone: run --write-baseline.`]
      : []),
    ...(suppressed > 0 ? [`Comments hide ${counted(suppressed, "finding")}.`] : []),
  ];
}

function covered(coverage: Coverage, listed: boolean): string {
  const { files, apps, callbacks, resolvedCallbacks, handlers, unreadCode } = coverage;
  const parts = [
    counted(apps, "app"),
    `${withCommas(resolvedCallbacks)} of ${counted(callbacks, "callback")} fully resolved`,
    ...(handlers > 0 ? [counted(handlers, "relay handler")] : []),
    ...(unreadCode.length > 0 ? [`${counted(unreadCode.length, "place")} not followed`] : []),
  ];
  const hasRest = resolvedCallbacks < callbacks || unreadCode.length > 0;
  return `Checked ${counted(files, "file")}: ${parts.join(", ")}${hasRest && !listed ? " (see --show-unresolved)" : ""}.`;
}

/** Weakened apps that the summary names, unless all that is unresolved was asked for. */
const MAX_WEAKENED = 10;

function weakenedApps({ weakened, unchecked: { framework } }: Coverage, listed: boolean): string[] {
  const shown = listed ? weakened : weakened.toSorted((a, b) => +!a.app.entry - +!b.app.entry).slice(0, MAX_WEAKENED);
  const lines = shown.map(({ app, rules, cause }) => {
    const name = app.entry ? `${app.entry.name} (\`${app.name}\`)` : app.span.file.name;
    return `Weakened for ${name}: ${rules.join(", ")}. ${showPlace(cause.span)}: ${cause.reason}.`;
  });
  const more = weakened.length - shown.length;
  return [
    ...(framework ? [frameworkNote(framework)] : []),
    ...lines.map(printable),
    ...(more > 0 ? [`Weakened for ${withCommas(more)} more (see --show-unresolved).`] : []),
  ];
}

/** What was found, what was hidden, and last what was covered. `listed`: the unresolved parts are shown too. */
export function summary(report: Report, colours: ChalkInstance, listed: boolean): string {
  const { coverage } = report;
  const last = coverage.isEmpty ? colours.yellow.bold(noDashCode(coverage)) : covered(coverage, listed);
  const doubts = coverage.isEmpty ? [] : weakenedApps(coverage, listed).map((line) => colours.yellow(line));
  const lines = [[...verdict(report, colours), ...fixes(report)].join(" "), hidden(report).join(" "), ...doubts, last];
  return lines.flatMap((line) => (line === "" ? [] : `${line}\n`)).join("");
}

/** Each place that the analysis could not work out, with the reason. */
export function unresolvedList({ unresolved, unreadCode }: Coverage, colours: ChalkInstance): string {
  const section = (title: string, lines: readonly string[]): string =>
    lines.length === 0 ? "" : `${colours.bold(title)}\n${lines.map((line) => `  ${printable(line)}\n`).join("")}\n`;
  return (
    section(
      "Callbacks that are not fully resolved:",
      unresolved.map(({ span, callback, reason }) => `${showPlace(span)}: in \`${callback}\`, ${reason}`),
    ) +
    section(
      "Not followed, so rules stay quiet about what these may hold:",
      unreadCode.map(({ span, reason }) => `${showPlace(span)}: ${reason}`),
    )
  );
}
