import { printable } from "../../text/printable.ts";
import { placeInFile } from "./place.ts";
import { detailLines, type Report } from "./report.ts";
import { noDashCode } from "./summary.ts";

const COMMANDS = { error: "error", warning: "warning", hint: "notice" } as const;

/** `##[name]` is the runner's older form of a command, which it finds anywhere in a line. */
function data(text: string): string {
  return printable(text).replaceAll("%", "%25").replaceAll("##[", "## [");
}

function command(
  name: string,
  properties: Record<string, string | number | undefined>,
  lines: readonly string[],
): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${data(String(value)).replaceAll(":", "%3A").replaceAll(",", "%2C")}`,
  );
  return `::${name} ${pairs.join(",")}::${lines.map(data).join("%0A")}\n`;
}

/** Workflow commands, which GitHub Actions shows as annotations. */
export function formatGithub({ diagnostics, failures, coverage }: Report): string {
  const findings = diagnostics.map((diagnostic) => {
    const { file, line, column, endLine, endColumn } = placeInFile(diagnostic.span);
    // GitHub takes columns only within one line.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = { file, line, endLine, ...columns, title: `relay-lint (${diagnostic.rule})` };
    return command(COMMANDS[diagnostic.severity], properties, detailLines(diagnostic));
  });
  return [
    ...findings,
    ...failures.map(({ file, message }) => command("error", { file, title: "relay-lint" }, [message])),
    ...(coverage.isEmpty ? [command("warning", { title: "relay-lint" }, [noDashCode(coverage)])] : []),
  ].join("");
}
