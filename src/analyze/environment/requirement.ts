import { validRange } from "@renovatebot/pep440";
import type { SourceFile, Span } from "../../text/source.ts";
import { normalName } from "./releases.ts";

/** What one line of a project's files says about one package. */
export interface Requirement {
  readonly name: string;
  /** PEP 440 specifiers, of which one must hold. An empty one allows every release. */
  readonly ranges: readonly string[];
  readonly span: Span;
  /** It applies on some platforms or Pythons only. */
  readonly hasMarker: boolean;
  /** An `extra` is for development or an optional feature; a `constraint` installs nothing by itself. */
  readonly role: "main" | "extra" | "constraint";
}

export type Role = Requirement["role"];

const PEP_508 = /^([A-Za-z0-9][\w.-]*)\s*(?:\[[^\]]*\])?\s*(@[^;]*|\(?[<>=!~][^;]*)?(;.*)?$/s;

export function parseRequirement(text: string, span: Span, role: Role): Requirement[] {
  const [, name, specifier = "", marker] = PEP_508.exec(text.trim()) ?? [];
  if (!name) return [];
  const range = specifier.replace(/[()\s]/g, "").replace(/,$/, "");
  return [{ name: normalName(name), ranges: [usableRange(range)], span, hasMarker: marker !== undefined, role }];
}

/** A URL, or a specifier that pip would reject, says nothing about the version. */
function usableRange(range: string): string {
  const lenient = range.replace(/([<>]=?[\d.]+)\.\*/g, "$1");
  return validRange(lenient) ? lenient : "";
}

function raised(numbers: readonly number[], position: number): string {
  return [...numbers.slice(0, position), (numbers[position] ?? 0) + 1].join(".");
}

function poetryClause(operator: string, version: string): string {
  const numbers = (/^[\d.]*\d/.exec(version)?.[0] ?? "0").split(".").map(Number);
  if (operator === "^") {
    const firstNonZero = numbers.findIndex((number) => number !== 0);
    return `>=${version},<${raised(numbers, firstNonZero < 0 ? numbers.length - 1 : firstNonZero)}`;
  }
  if (operator === "~") return `>=${version},<${raised(numbers, Math.min(1, numbers.length - 1))}`;
  return `${operator === "" || operator === "=" ? "==" : operator}${version}`;
}

/** Poetry's constraints, which include Pipenv's: `^2.7`, `~2.7`, `2.7.*`, `>=2 <3 || 4.0`, `*`. */
export function poetryRanges(constraint: string): string[] {
  return constraint.split(/\|\|?/).map((alternative) => {
    const clauses = [...alternative.matchAll(/([<>=!~^]*)\s*(\d[\w.*+!-]*)/g)];
    return usableRange(clauses.map(([, operator = "", version = ""]) => poetryClause(operator, version)).join(","));
  });
}

/** Where `text` first stands in a file whose parser keeps no places. */
export function spanOfText(file: SourceFile, text: string | RegExp): Span {
  const match = typeof text === "string" ? { index: file.text.indexOf(text), 0: text } : text.exec(file.text);
  if (!match || match.index < 0) return { file, start: 0, end: 0 };
  return { file, start: match.index, end: match.index + match[0].length };
}

/** The matches of a global pattern, each with the span of its first group. */
export function* spansMatching(file: SourceFile, pattern: RegExp, start = 0, end = Infinity): Generator<Span> {
  for (const match of file.text.slice(start, end).matchAll(pattern)) {
    const group = match[1] ?? "";
    const at = start + match.index + match[0].indexOf(group);
    if (group) yield { file, start: at, end: at + group.trimEnd().length };
  }
}
