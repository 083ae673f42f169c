import { version } from "../../../package.json";
import type { Diagnostic, RelatedPlace } from "../../model/diagnostic.ts";
import { rules } from "../../rules/index.ts";
import type { Rule } from "../../rules/rule.ts";
import type { Span } from "../../text/source.ts";
import { jsonText } from "../json-text.ts";
import { fingerprints } from "./fingerprints.ts";
import { placeInFile, showPlace } from "./place.ts";
import { detailLines, type Report } from "./report.ts";
import { noDashCode } from "./summary.ts";

type Json = Record<string, unknown>;

const LEVELS = { error: "error", warning: "warning", hint: "note" } as const;

/** GitHub's limit. */
const MAX_DESCRIPTION = 1024;

function artifact(file: string): Json {
  return { uri: file.split("/").map(encodeURIComponent).join("/") };
}

function location(span: Span): Json {
  const { file, line, column, endLine, endColumn } = placeInFile(span);
  return {
    physicalLocation: {
      artifactLocation: artifact(file),
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  };
}

/** In a SARIF message, `[text](target)` is a link and `{0}` a placeholder. */
function escaped(text: string): string {
  const plain = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return plain.replace(/\{(\d+)\}/g, "{{$1}}");
}

function message(text: string): Json {
  return { text: escaped(text) };
}

/** GitHub shows a related place only where the message links to its id. */
function linkTo({ span, message: remark }: RelatedPlace, id: number): string {
  const label = escaped(showPlace(span)).replace(/(?<!\\)[[\]]/g, "\\$&");
  return `[${label}](${id}): ${escaped(remark)}`;
}

function result(diagnostic: Diagnostic, fingerprint: string | undefined): Json {
  const lines = detailLines({ ...diagnostic, related: [] }).map(escaped);
  const links = diagnostic.related.map((place, index) => linkTo(place, index + 1));
  return {
    ruleId: diagnostic.rule,
    ruleIndex: rules.findIndex(({ name }) => name === diagnostic.rule),
    level: LEVELS[diagnostic.severity],
    message: { text: [...lines, ...links].join("\n") },
    locations: [location(diagnostic.span)],
    relatedLocations: diagnostic.related.map((place, index) => ({
      id: index + 1,
      ...location(place.span),
      message: message(place.message),
    })),
    partialFingerprints: { "relayLint/v1": fingerprint },
  };
}

function descriptor({ name, level, summary }: Rule, page: string): Json {
  // The page's links lead to other pages, which a viewer does not have.
  const markdown = page.replaceAll("\r\n", "\n").replace(/\[([^[\]]+)\]\([\w./-]+\.md(?:#[\w-]+)?\)/g, "$1");
  const reason = /^## Why\n+([^]*?)\n\n/m.exec(markdown)?.[1]?.replaceAll("\n", " ") ?? "";
  return {
    id: name,
    shortDescription: { text: summary },
    fullDescription: { text: `${summary}. ${reason}`.slice(0, MAX_DESCRIPTION) },
    help: { text: `${summary}. \`relay-lint explain ${name}\` shows why, with examples.`, markdown },
    defaultConfiguration: { level: LEVELS[level] },
  };
}

/** SARIF 2.1.0, as GitHub code scanning and editors read it. */
export function formatSarif({ diagnostics, failures, coverage }: Report, pageOf: (rule: string) => string): string {
  const prints = fingerprints(diagnostics);
  const notifications = [
    ...failures.map((failure) => ({
      level: "error",
      message: message(failure.message),
      locations: failure.file === undefined ? [] : [{ physicalLocation: { artifactLocation: artifact(failure.file) } }],
    })),
    ...(coverage.isEmpty ? [{ level: "warning", message: message(noDashCode(coverage)) }] : []),
  ];
  const descriptors = rules.map((rule) => descriptor(rule, pageOf(rule.name)));
  return jsonText({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "relay-lint", version, rules: descriptors } },
        invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: notifications }],
        columnKind: "unicodeCodePoints",
        results: diagnostics.map((diagnostic, index) => result(diagnostic, prints[index])),
      },
    ],
  });
}
