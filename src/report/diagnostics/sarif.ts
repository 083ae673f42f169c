import { version } from "../../../package.json";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { rules } from "../../rules/index.ts";
import { jsonText } from "../json-text.ts";
import { fingerprints } from "./fingerprints.ts";
import { placeInFile } from "./place.ts";
import { detailLines, type Report } from "./report.ts";
import { noDashCode } from "./summary.ts";

type Json = Record<string, unknown>;

const LEVELS = { error: "error", warning: "warning", hint: "note" } as const;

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
function message(text: string): Json {
  return { text: text.replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](").replace(/\{(\d+)\}/g, "{{$1}}") };
}

function result(diagnostic: Diagnostic, fingerprint: string | undefined): Json {
  return {
    ruleId: diagnostic.rule,
    ruleIndex: rules.findIndex(({ name }) => name === diagnostic.rule),
    level: LEVELS[diagnostic.severity],
    message: message(detailLines({ ...diagnostic, related: [] }).join("\n")),
    locations: [location(diagnostic.span)],
    relatedLocations: diagnostic.related.map((place, id) => ({
      id,
      ...location(place.span),
      message: message(place.message),
    })),
    partialFingerprints: { "relayLint/v1": fingerprint },
  };
}

/** SARIF 2.1.0, as GitHub code scanning and editors read it. */
export function formatSarif({ diagnostics, failures, coverage }: Report): string {
  const prints = fingerprints(diagnostics);
  const notifications = [
    ...failures.map((failure) => ({
      level: "error",
      message: message(failure.message),
      locations: failure.file === undefined ? [] : [{ physicalLocation: { artifactLocation: artifact(failure.file) } }],
    })),
    ...(coverage.apps === 0 ? [{ level: "warning", message: message(noDashCode(coverage)) }] : []),
  ];
  const descriptors = rules.map(({ name, level, summary }) => ({
    id: name,
    shortDescription: { text: summary },
    help: { text: `${summary}. \`relay-lint explain ${name}\` shows why, with examples.` },
    defaultConfiguration: { level: LEVELS[level] },
  }));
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
