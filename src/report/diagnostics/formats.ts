import type { ChalkInstance } from "chalk";
import { jsonText } from "../json-text.ts";
import { formatGithub } from "./github.ts";
import { formatGitlab } from "./gitlab.ts";
import { jsonReport } from "./json.ts";
import { formatJunit } from "./junit.ts";
import type { Report } from "./report.ts";
import { formatSarif } from "./sarif.ts";
import { ruleCounts, statisticsTable } from "./statistics.ts";
import { summary, unresolvedList } from "./summary.ts";
import { conciseFinding, fullFinding } from "./text.ts";

export interface Presentation {
  readonly colours: ChalkInstance;
  /** Findings only. */
  readonly quiet?: boolean;
  readonly statistics?: boolean;
  readonly showUnresolved?: boolean;
}

/** What follows the findings in the formats for people, and goes to stderr with the others. */
export function epilogue(report: Report, { colours, quiet, statistics, showUnresolved = false }: Presentation): string {
  return [
    statistics ? statisticsTable(report.diagnostics, colours) : "",
    showUnresolved ? unresolvedList(report.coverage, colours) : "",
    quiet ? "" : summary(report, colours, showUnresolved),
  ].join("");
}

function forPeople(finding: typeof fullFinding): (report: Report, presentation: Presentation) => string {
  return (report, presentation) => {
    const findings = presentation.statistics
      ? []
      : report.diagnostics.map((each) => finding(each, presentation.colours));
    return findings.join("") + epilogue(report, presentation);
  };
}

function formatJson(report: Report, { showUnresolved, statistics }: Presentation): string {
  return jsonText({
    ...jsonReport(report, showUnresolved),
    ...(statistics && { statistics: ruleCounts(report.diagnostics) }),
  });
}

export const FORMATS = {
  text: forPeople(fullFinding),
  concise: forPeople(conciseFinding),
  json: formatJson,
  github: formatGithub,
  gitlab: formatGitlab,
  junit: formatJunit,
  sarif: formatSarif,
} satisfies Record<string, (report: Report, presentation: Presentation) => string>;

export type Format = keyof typeof FORMATS;
