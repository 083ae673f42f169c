import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Files } from "./files.ts";

export interface Expectation {
  readonly rule: string;
  readonly severity: string | undefined;
  readonly file: string;
  readonly line: number;
}

export interface Case {
  readonly title: string;
  /** Without their marks. */
  readonly files: Files;
  readonly expected: readonly Expectation[];
}

export const repositoryRoot = fileURLToPath(new URL("../..", import.meta.url));

export const PRELUDE =
  "from dash import ALL, ALLSMALLER, MATCH, ClientsideFunction, Dash, Input, Output, Patch, State, callback, ctx, dcc, html, no_update\n";

const BLOCK = /(?:^`([^`\n]+)`\n\n?)?^```\w*\n(.*?)^```$/gms;
const MARK = /\s*(?:#|\/\/) expect: ([\w:-]+(?:, *[\w:-]+)*)$/;

/** Each `##` section that has a code block. A block without a path is `app.py`, and starts with `prelude`. */
function parseCases(markdown: string, prelude = PRELUDE): Case[] {
  const sections = markdown.replaceAll("\r\n", "\n").split(/^## /m).slice(1);
  return sections.map((section) => parseCase(section, prelude)).filter(({ files }) => Object.keys(files).length > 0);
}

function parseCase(section: string, prelude: string): Case {
  const files: Record<string, string> = {};
  const expected: Expectation[] = [];
  for (const [, path, text = ""] of section.matchAll(BLOCK)) {
    const file = path ?? "app.py";
    const lines = (path ? text : prelude + text).split("\n");
    for (const [index, line] of lines.entries()) {
      for (const mark of MARK.exec(line)?.[1]?.split(/, */) ?? []) {
        const [rule = "", severity] = mark.split(":");
        expected.push({ rule, severity, file, line: index + 1 });
      }
    }
    files[file] = lines.map((line) => line.replace(MARK, "")).join("\n");
  }
  return { title: section.slice(0, section.indexOf("\n")), files, expected };
}

export function readCases(path: string): Case[] {
  return parseCases(readFileSync(path, "utf8"));
}

/** The examples of a rule's page. They are whole apps, so they get no prelude. */
export function readRuleExamples(rule: string): { bad: Case; good: Case } {
  const cases = parseCases(readFileSync(join(repositoryRoot, "docs/rules", `${rule}.md`), "utf8"), "");
  const bad = cases.find(({ title }) => title === "Bad");
  const good = cases.find(({ title }) => title === "Good");
  if (!bad || !good) throw new Error(`docs/rules/${rule}.md needs code under "## Bad" and "## Good"`);
  return { bad, good };
}
