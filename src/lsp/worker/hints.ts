import type { Project } from "../../analyze/project.ts";
import { findStatements, type NodeOf, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { groupBy } from "../../base/grouping.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Handler } from "../../model/relay.ts";
import { type ResultPath, resultPathsOf } from "../../model/results.ts";
import { definitionOf, feedsOf, leavesOf } from "../../queries/references/arguments.ts";
import { type SourceFile, textOf } from "../../text/source.ts";
import type { Hint } from "../messages.ts";
import { registrationsOf, showDependency } from "./outline.ts";

const MAX_NAMED = 3;

interface Link {
  readonly offset: number;
  readonly of: Hint["of"];
  readonly dependencies: readonly Dependency[];
}

function partsAt(node: Expression | undefined, path: ResultPath): Expression[] {
  const [key, ...rest] = path;
  if (!node || key === undefined) return node ? [node] : [];
  if (node.kind === "conditional") return [node.then, node.otherwise].flatMap((each) => partsAt(each, path));
  if (node.kind === "dict") return partsAt(node.entries.find((entry) => stringOf(entry.key) === key)?.value, rest);
  if ((node.kind !== "tuple" && node.kind !== "list") || typeof key !== "number") return [];
  return node.items.slice(0, key + 1).some(({ kind }) => kind === "starred") ? [] : partsAt(node.items[key], rest);
}

function resultsOf({ index }: Project, definition: NodeOf<"function" | "lambda">): (Expression | undefined)[] {
  if (definition.kind === "lambda") return [definition.value];
  const isOwn = (node: NodeOf<"return">): boolean => index.of(node.file).enclosing(node)[0] === definition;
  return findStatements(definition.body, "return")
    .filter(isOwn)
    .map(({ value }) => value);
}

function linksOf(project: Project, owner: Callback | Handler): Link[] {
  const definition = definitionOf(project.index, owner);
  const results = definition ? resultsOf(project, definition) : [];
  return [
    ...Array.from(feedsOf(project.index, owner), ([{ end }, feed]): Link => ({
      offset: end,
      of: "parameter",
      dependencies: leavesOf(feed),
    })),
    ...[...resultPathsOf(owner)].flatMap(([output, path]) =>
      results
        .flatMap((result) => partsAt(result, path))
        .map(({ start }): Link => ({ offset: start, of: "result", dependencies: [output] })),
    ),
  ];
}

/** A function that is registered with several ids has them as they are written. */
function labelOf(links: readonly Link[]): string {
  const asWritten = ({ idSpan, property = "?" }: Dependency): string =>
    `${textOf(idSpan).replace(/\s+/g, " ")}.${property}`;
  const labels = (show: (dependency: Dependency) => string): string[] => [
    ...new Set(links.flatMap(({ dependencies }) => dependencies.map(show))),
  ];
  const shown = labels(showDependency);
  const named = shown.length > (links[0]?.dependencies.length ?? 0) ? labels(asWritten) : shown;
  return named.length > MAX_NAMED
    ? `${named.slice(0, MAX_NAMED).join(", ")}, and ${named.length - MAX_NAMED} more`
    : named.join(", ");
}

/** The dependency behind each parameter, and the Output of each returned value. */
export function hintsIn(project: Project, file: SourceFile): Hint[] {
  const owners = registrationsOf(project)
    .flat()
    .filter(({ body }) => body?.span.file === file);
  const links = owners
    .flatMap((owner) => linksOf(project, owner))
    .filter(({ dependencies }) => dependencies.length > 0);
  return groupBy(links, ({ offset }) => offset)
    .map((group) => ({
      span: { file, start: group[0].offset, end: group[0].offset },
      label: labelOf(group),
      of: group[0].of,
    }))
    .sort((a, b) => a.span.start - b.span.start);
}
