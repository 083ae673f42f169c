import { unmerged } from "../../model/diagnostic.ts";
import { unknownsIn } from "../../model/id.ts";
import type { AppGraph } from "../../queries/graph/build.ts";
import { lineRangeOf, ownersOf, spanOf, type Subject } from "../../queries/graph/subjects.ts";
import { isResolvedId, unresolvedParts } from "../../queries/resolution.ts";
import { lineOf, lineStarts } from "../../text/position.ts";
import { type Span, spanContains, spanKey } from "../../text/source.ts";
import type { Excerpt, NodeNotes, ViewerFinding } from "./viewer/data.ts";

const MAX_FUNCTION_LINES = 120;
const MAX_COMPONENT_LINES = 14;
const MAX_PLACE_LINES = 8;
const PLACE_CONTEXT = 2;
const MAX_LINE_LENGTH = 240;

/** At most `maxLines` of a span, with `context` lines on both sides. */
function excerptOf(span: Span, maxLines: number, context: number): Excerpt {
  const starts = lineStarts(span.file);
  const range = lineRangeOf(span);
  const above = Math.min(context, range.first - 1);
  const length = range.last - range.first + 1;
  const first = lineOf(span) - above;
  const count = above + (length > maxLines ? maxLines : length + context);
  const lines = starts.slice(first - 1, first - 1 + count).map((start, index) => {
    const line = span.file.text
      .slice(start, starts[first + index])
      .trimEnd()
      .replaceAll("\t", "    ");
    return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
  });
  const indent = Math.min(...lines.filter(Boolean).map((line) => line.search(/\S/)));
  const text = lines.map((line) => line.slice(indent)).join("\n");
  return {
    file: range.file,
    firstLine: range.first - above,
    text: text.trimEnd(),
    omittedLines: Math.max(0, length - maxLines),
  };
}

/** A decorator with its function; where the function stands apart, the registration alone. */
function sourceOf(subject: Subject): Span | undefined {
  const span = spanOf(subject);
  const body = ownersOf(subject)[0]?.body?.span;
  return span && body?.file === span.file && body.start <= span.start && span.end <= body.end ? body : span;
}

function unknownsOf({ app }: AppGraph, subject: Subject): string[] {
  if (subject.kind === "callback") return unresolvedParts(app, subject.callback).map(({ reason }) => reason);
  const use = subject.kind === "target" ? subject.target.uses[0] : undefined;
  return use && !isResolvedId(app, use) ? unknownsIn(use.id).map(({ label, reason }) => `\`${label}\` ${reason}`) : [];
}

/** The source behind nodes and findings. Each stretch is kept once, however many nodes and apps share it. */
export class Excerpts {
  readonly all: Excerpt[] = [];
  private readonly indexes = new Map<string, number>();

  notesOn(built: AppGraph): Record<string, NodeNotes> {
    const notes = built.graph.nodes.flatMap(({ key, findings }): [string, NodeNotes][] => {
      const subject = built.subjects.get(key);
      if (!subject) return [];
      const places = unmerged(findings.flatMap(({ index }) => built.findings[index] ?? [])).map(({ span }) => span);
      return [[key, { excerpt: this.addSource(subject, places), unknowns: [...new Set(unknownsOf(built, subject))] }]];
    });
    return Object.fromEntries(notes);
  }

  findingsOf({ findings }: AppGraph): ViewerFinding[] {
    return findings.map(({ rule, severity, message, consequence, help, names, span, related }, index) => {
      const places = [{ span, message: "" }, ...related].map((place) => ({
        ...lineRangeOf(place.span),
        message: place.message,
        excerpt: this.add(place.span, MAX_PLACE_LINES, PLACE_CONTEXT),
      }));
      return { index, rule, severity, message, consequence, help, names, places };
    });
  }

  /** A long function is cut short, but not before its last finding. */
  private addSource(subject: Subject, findings: readonly Span[]): number | undefined {
    const span = sourceOf(subject);
    if (!span) return undefined;
    const depths = findings.filter((place) => spanContains(span, place)).map((place) => lineOf(place) - lineOf(span));
    const usual = ownersOf(subject).length > 0 ? MAX_FUNCTION_LINES : MAX_COMPONENT_LINES;
    return this.add(span, Math.max(usual, ...depths.map((depth) => depth + MAX_PLACE_LINES)), 0);
  }

  private add(span: Span, maxLines: number, context: number): number {
    const key = `${maxLines} ${context} ${spanKey(span)}`;
    const index = this.indexes.get(key) ?? this.all.push(excerptOf(span, maxLines, context)) - 1;
    this.indexes.set(key, index);
    return index;
  }
}
