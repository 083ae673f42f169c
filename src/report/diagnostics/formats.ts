import type { ChalkInstance } from "chalk";
import { jsonText } from "../json-text.ts";
import { formatGithub } from "./github.ts";
import { formatGitlab } from "./gitlab.ts";
import { jsonReport } from "./json.ts";
import { formatJunit } from "./junit.ts";
import { withFileNames } from "./renamed.ts";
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
  /** The path from the top of the repository for a `SourceFile.name`. */
  readonly nameInRepository: (name: string) => string;
  /** A rule's page, in Markdown. */
  readonly pageOf: (rule: string) => string;
}

type Formatter = (report: Report, presentation: Presentation) => string;

/** What follows the findings in the formats for people, and goes to stderr with the others. */
export function epilogue(report: Report, { colours, quiet, statistics, showUnresolved = false }: Presentation): string {
  return [
    statistics ? statisticsTable(report.diagnostics, colours) : "",
    showUnresolved ? unresolvedList(report.coverage, colours) : "",
    quiet ? "" : summary(report, colours, showUnresolved),
  ].join("");
}

function forPeople(finding: typeof fullFinding): Formatter {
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

/** GitHub and GitLab look for a file from the top of the repository. */
function forCodeHost(format: Formatter): Formatter {
  return (report, presentation) => format(withFileNames(report, presentation.nameInRepository), presentation);
}

export const FORMATS = {
  text: forPeople(fullFinding),
  concise: forPeople(conciseFinding),
  json: formatJson,
  github: forCodeHost(formatGithub),
  gitlab: forCodeHost(formatGitlab),
  junit: formatJunit,
  sarif: forCodeHost((report, { pageOf }) => formatSarif(report, pageOf)),
} satisfies Record<string, Formatter>;

export type Format = keyof typeof FORMATS;
