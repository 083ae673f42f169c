import type { Diagnostic, Failure } from "../../model/diagnostic.ts";
import { printable } from "../../text/printable.ts";
import { placeInFile, showPlace } from "./place.ts";
import { detailLines, type Report } from "./report.ts";
import { noDashCode } from "./summary.ts";

/** XML cannot hold control characters, even as references. */
function escaped(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Record<string, string | number>, content = ""): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(String(value))}"`);
  return `<${name}${pairs.join("")}${content === "" ? "/>" : `>${content}</${name}>`}`;
}

function findingCase(diagnostic: Diagnostic): string {
  const { rule, severity, message, span } = diagnostic;
  const { file, line } = placeInFile(span);
  const details = detailLines(diagnostic).map(escaped).join("\n");
  const outcome =
    severity === "hint"
      ? element("skipped", { message }, details)
      : element("failure", { type: severity, message }, details);
  return element("testcase", { name: `${rule} at ${showPlace(span)}`, classname: file, file, line }, outcome);
}

function failureCase({ file = "relay-lint", message }: Failure): string {
  return element("testcase", { name: "analysis", classname: file }, element("error", { message }));
}

/** One test case a finding. A run without any has one case, since CI servers reject an empty report. */
export function formatJunit({ diagnostics, failures, coverage }: Report): string {
  const cases = [...diagnostics.map(findingCase), ...failures.map(failureCase)];
  const isEmpty = cases.length === 0 && coverage.isEmpty;
  if (cases.length === 0) {
    const outcome = isEmpty ? element("skipped", { message: noDashCode(coverage) }) : "";
    cases.push(element("testcase", { name: "check", classname: "relay-lint" }, outcome));
  }
  const hints = diagnostics.filter(({ severity }) => severity === "hint").length;
  const totals = {
    name: "relay-lint",
    tests: cases.length,
    failures: diagnostics.length - hints,
    errors: failures.length,
  };
  const suite = element(
    "testsuite",
    { ...totals, skipped: hints + Number(isEmpty) },
    `\n    ${cases.join("\n    ")}\n  `,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("testsuites", totals, `\n  ${suite}\n`)}\n`;
}
