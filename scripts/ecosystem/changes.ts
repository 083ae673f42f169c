import type { CheckJson } from "../../src/report/diagnostics/json.ts";
import { printable } from "../../src/text/printable.ts";

function linesOf(report: CheckJson | string): string[] {
  if (typeof report === "string") return [`no report: ${report}`];
  const { apps, callbacks, resolvedCallbacks } = report.summary;
  return [
    `${apps} apps, ${callbacks} callbacks, ${resolvedCallbacks} resolved`,
    ...report.failures.map(({ file, message }) => `failure ${file ?? ""}: ${message}`),
    ...report.diagnostics.map(
      ({ severity, rule, file, line, message }) => `${severity}[${rule}] ${file}:${line}: ${message}`,
    ),
  ].map(printable);
}

function without(lines: readonly string[], others: readonly string[]): string[] {
  const left = [...others];
  return lines.filter((line) => !left.includes(line) || left.splice(left.indexOf(line), 1).length === 0);
}

/** The findings, failures and counts that went, after `-`, and those that came, after `+`. */
export function changesBetween(before: CheckJson | string, after: CheckJson | string): string[] {
  const [old, current] = [linesOf(before), linesOf(after)];
  return [...without(old, current).map((line) => `- ${line}`), ...without(current, old).map((line) => `+ ${line}`)];
}
