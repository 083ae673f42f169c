import { validRange } from "@renovatebot/pep440";
import type { SourceFile, Span } from "../../text/source.ts";
import { targetOfUrl } from "./package-urls.ts";
import { normalName } from "./releases.ts";

/** What one line of a project's files says about one package. */
export interface Requirement {
  readonly name: string;
  /** PEP 440 specifiers, of which one must hold. An empty one allows every release. */
  readonly ranges: readonly string[];
  readonly span: Span;
  /** It applies on some platforms or Pythons only. */
  readonly hasMarker: boolean;
  /**
   * An `extra` is for development or an optional feature. A `constraint` installs nothing by itself, nor does an
   * `override`, which replaces all else that is said of the package.
   */
  readonly role: "main" | "extra" | "constraint" | "override";
}

export type Role = Requirement["role"];

const PEP_508 = /^([A-Za-z0-9][\w.-]*)\s*(?:\[[^\]]*\])?\s*(@[^;]*|\(?[<>=!~][^;]*)?(;.*)?$/s;

/** pip also takes a URL or a path without a name. */
const BARE_URL = /^(?:(?:-e|--editable)[\s=]*)?([^\s;@/\\]*[/\\]\S*|\S+\.(?:whl|tar\.gz|zip))\s*(;.*)?$/s;

export function parseRequirement(text: string, span: Span, role: Role): Requirement[] {
  const [, url, urlMarker] = BARE_URL.exec(text.trim()) ?? [];
  const [, name, specifier = "", marker] = url
    ? ["", targetOfUrl(url).name, `@${url}`, urlMarker]
    : (PEP_508.exec(text.trim()) ?? []);
  if (!name) return [];
  const range = specifier.replace(/[()\s]/g, "").replace(/,$/, "");
  const ranges = [range.startsWith("@") ? exactly(targetOfUrl(range.slice(1)).version) : usableRange(range)];
  return [{ name: normalName(name), ranges, span, hasMarker: marker !== undefined, role }];
}

/** The range of one release, or of all where that is not known. */
export function exactly(version: string | undefined): string {
  return version === undefined ? "" : usableRange(`==${version}`);
}

/** A specifier that pip would reject says nothing about the version. */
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

function condaClause(clause: string): string {
  const [, operator = "", version = "", star] = /^([<>=!~]*)(.*?)(\.?\*)?$/.exec(clause) ?? [];
  if (operator !== "" && operator !== "=") return `${operator}${version}${star ? ".*" : ""}`;
  return /[a-z]/.test(version) ? `==${version}` : `==${version}.*`;
}

/** Conda's versions, with or without a build after them: `=2.18`, `==2.18.2=pyhd8ed1ab_0`, `2.17|2.18`, `>=2,<3`. */
export function condaRanges(spec: string): string[] {
  const [version = ""] = spec
    .trim()
    .replace(/\s*([,|])\s*|(?<=[<>=])\s+/g, "$1")
    .split(/(?<=[\w*])[= ]/);
  return version.split("|").map((alternative) => usableRange(alternative.split(",").map(condaClause).join(",")));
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
