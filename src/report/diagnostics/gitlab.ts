import { printable } from "../../text/printable.ts";
import { jsonText } from "../json-text.ts";
import { fingerprints } from "./fingerprints.ts";
import { placeInFile } from "./place.ts";
import { detailLines, type Report } from "./report.ts";

const SEVERITIES = { error: "major", warning: "minor", hint: "info" } as const;

/** A GitLab Code Quality report. */
export function formatGitlab({ diagnostics }: Report): string {
  const prints = fingerprints(diagnostics);
  return jsonText(
    diagnostics.map((diagnostic, index) => {
      const { file, line, endLine } = placeInFile(diagnostic.span);
      const lines = detailLines(diagnostic);
      return {
        type: "issue",
        check_name: diagnostic.rule,
        // GitLab shows no other text.
        description: printable(lines.map((text) => (/[.?!]$/.test(text) ? text : `${text}.`)).join(" ")),
        content: { body: lines.slice(1).join("\n\n") },
        categories: ["Bug Risk"],
        severity: SEVERITIES[diagnostic.severity],
        fingerprint: prints[index],
        location: { path: file, lines: { begin: line, end: endLine } },
      };
    }),
  );
}
