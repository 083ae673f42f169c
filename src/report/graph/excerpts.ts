import type { AppGraph } from "../../queries/graph/build.ts";
import { spanOf, type Subject } from "../../queries/graph/subjects.ts";
import { unknownsIn } from "../../model/id.ts";
import { isResolvedId, unresolvedParts } from "../../queries/resolution.ts";
import { cellLineOf, lineOf, lineStarts, positionAt } from "../../text/position.ts";
import { type Span, spanKey } from "../../text/source.ts";
import type { Excerpt, NodeNotes } from "./viewer/data.ts";

const MAX_FUNCTION_LINES = 120;
const MAX_COMPONENT_LINES = 14;
const MAX_LINE_LENGTH = 240;

function excerptOf(span: Span, maxLines: number): Excerpt {
  const starts = lineStarts(span.file);
  const [first, last] = [lineOf(span), positionAt(span.file, span.end).line];
  const lines = starts.slice(first - 1, Math.min(last, first - 1 + maxLines)).map((start, index) => {
    const line = span.file.text
      .slice(start, starts[first + index])
      .trimEnd()
      .replaceAll("\t", "    ");
    return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
  });
  const indent = Math.min(...lines.filter(Boolean).map((line) => line.search(/\S/)));
  const text = lines.map((line) => line.slice(indent)).join("\n");
  return { firstLine: cellLineOf(span).line, text, omittedLines: last - first + 1 - lines.length };
}

/** A decorator with its function; where the function stands apart, the registration alone. */
function sourceOf(subject: Subject): Span | undefined {
  const span = spanOf(subject);
  const owner = subject.kind === "callback" ? subject.callback : subject.kind === "handlers" && subject.handlers[0];
  const body = owner ? owner.body?.span : undefined;
  return span && body?.file === span.file && body.start <= span.start && span.end <= body.end ? body : span;
}

function unknownsOf({ app }: AppGraph, subject: Subject): string[] {
  if (subject.kind === "callback") return unresolvedParts(app, subject.callback).map(({ reason }) => reason);
  const use = subject.kind === "target" ? subject.target.uses[0] : undefined;
  return use && !isResolvedId(app, use) ? unknownsIn(use.id).map(({ label, reason }) => `\`${label}\` ${reason}`) : [];
}

/** The source behind nodes. Each stretch is kept once, however many nodes and apps share it. */
export class Excerpts {
  readonly all: Excerpt[] = [];
  private readonly indexes = new Map<string, number>();

  notesOn(built: AppGraph): Record<string, NodeNotes> {
    const notes = built.graph.nodes.flatMap(({ key }): [string, NodeNotes][] => {
      const subject = built.subjects.get(key);
      return subject ? [[key, { excerpt: this.add(subject), unknowns: [...new Set(unknownsOf(built, subject))] }]] : [];
    });
    return Object.fromEntries(notes);
  }

  private add(subject: Subject): number | undefined {
    const span = sourceOf(subject);
    if (!span) return undefined;
    const isFunction = subject.kind === "callback" || subject.kind === "handlers";
    const index =
      this.indexes.get(spanKey(span)) ??
      this.all.push(excerptOf(span, isFunction ? MAX_FUNCTION_LINES : MAX_COMPONENT_LINES)) - 1;
    this.indexes.set(spanKey(span), index);
    return index;
  }
}
