import { cachedByObject } from "../../base/cached.ts";
import { groupBy, groupsByKey } from "../../base/grouping.ts";
import { type Diagnostic, unmerged } from "../../model/diagnostic.ts";
import { showId } from "../../model/id.ts";
import { positionAt } from "../../text/position.ts";
import { type Span, spanContains, spanKey } from "../../text/source.ts";
import type { AppGraph } from "./build.ts";
import { SEVERITIES } from "./graph.ts";
import { ownersOf, type Subject, wiresOf } from "./subjects.ts";

/** A stretch of source that stands for a node. */
interface Anchor {
  readonly key: string;
  readonly subject: Subject;
  readonly span: Span;
}

function spansOf(subject: Subject): (Span | undefined)[] {
  switch (subject.kind) {
    case "target": {
      const { uses, components } = subject.target;
      const written = components.flatMap((component) => [
        component.idSpan,
        ...[...component.props].filter(([name]) => name !== "children").map(([, prop]) => prop.span),
      ]);
      return [...uses.map(({ span }) => span), ...written];
    }
    case "callback":
    case "handlers":
      return ownersOf(subject).flatMap((owner) => [
        owner.span,
        owner.body?.span,
        ...wiresOf(owner).map(({ span }) => span),
      ]);
    case "emitters":
      return [subject.emitters[0].span];
    case "action":
      return [];
  }
}

function lineKey({ file }: Span, line: number): string {
  return `${line} ${file.path}`;
}

/** Finds the anchors of the smallest stretch that holds a span. */
function anchorFinder(subjects: AppGraph["subjects"]): (span: Span) => Anchor[] {
  const anchors = [...subjects].flatMap(([key, subject]) =>
    spansOf(subject).flatMap((span) => (span ? [{ key, subject, span }] : [])),
  );
  const stretches = groupBy(anchors, ({ span }) => spanKey(span)).flatMap((same) => {
    const [{ span }] = same;
    const [first, last] = [positionAt(span.file, span.start).line, positionAt(span.file, span.end).line];
    return Array.from({ length: last - first + 1 }, (_, offset) => ({ span, same, line: first + offset }));
  });
  const byLine = groupsByKey(stretches, ({ span, line }) => lineKey(span, line));
  return (span) =>
    (byLine.get(lineKey(span, positionAt(span.file, span.start).line)) ?? [])
      .filter((stretch) => spanContains(stretch.span, span))
      .sort((a, b) => a.span.end - a.span.start - (b.span.end - b.span.start))[0]?.same ?? [];
}

function namesOf(subject: Subject): string[] {
  if (subject.kind === "emitters") return [subject.emitters[0].action ?? ""];
  const uses =
    subject.kind === "target" ? subject.target.uses.slice(0, 1) : ownersOf(subject).slice(0, 1).flatMap(wiresOf);
  return uses.flatMap(({ id, property }) => [showId(id), `${showId(id)}.${property ?? ""}`]);
}

/** A loop makes many nodes from one stretch of source; the names in a finding tell which are meant. */
function keysByName(anchors: readonly Anchor[]): Map<string, { key: string }[]> {
  const named = anchors.flatMap(({ key, subject }) => namesOf(subject).map((name) => ({ key, name })));
  return groupsByKey(named, ({ name }) => name);
}

/** Puts each finding on the nodes at its place. A finding between callbacks, such as a cycle, goes on all of them. */
export function markFindings(built: AppGraph, diagnostics: readonly Diagnostic[], appIndex: number): AppGraph {
  const files = new Set(built.app.files);
  const isOwn = ({ apps, span }: Diagnostic): boolean => apps?.has(appIndex) ?? files.has(span.file);
  const own = diagnostics
    .flatMap((diagnostic) => (unmerged([diagnostic]).every(isOwn) ? diagnostic : unmerged([diagnostic]).filter(isOwn)))
    .sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  if (own.length === 0) return built;
  const anchorsAt = anchorFinder(built.subjects);
  const indexOf = cachedByObject(keysByName);

  function keysAt(span: Span, names: readonly string[]): string[] {
    const anchors = anchorsAt(span);
    if (anchors.length <= 2) return anchors.map(({ key }) => key);
    const meant = names.flatMap((name) => indexOf(anchors).get(name) ?? []);
    return (meant.length > 0 ? meant : anchors).map(({ key }) => key);
  }

  const parts = own.flatMap((whole, index) => unmerged([whole]).map((diagnostic) => ({ diagnostic, index })));
  const marks = parts.flatMap(({ diagnostic, index }) => {
    const { rule, severity, message } = diagnostic;
    const finding = { index, rule, severity, message };
    const related = new Map(diagnostic.related.map(({ span }) => [spanKey(span), span]));
    // A related component is often innocent, such as the one that a misspelt id was meant to name.
    const involved = [...related.values()]
      .flatMap((span) => keysAt(span, diagnostic.names))
      .filter((key) => built.subjects.get(key)?.kind !== "target");
    const keys = new Set([...keysAt(diagnostic.span, diagnostic.names), ...involved]);
    return [...keys].map((key) => ({ key, finding }));
  });
  const byKey = groupsByKey(marks, ({ key }) => key);
  const nodes = built.graph.nodes.map((node) => ({
    ...node,
    findings: groupBy(byKey.get(node.key) ?? [], ({ finding }) => finding.index).map(([{ finding }]) => finding),
  }));
  return { ...built, findings: own, graph: { ...built.graph, nodes } };
}
