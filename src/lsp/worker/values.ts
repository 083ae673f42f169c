import type { Project } from "../../analyze/project.ts";
import type { App } from "../../model/app.ts";
import type { Dependency } from "../../model/callback.ts";
import { matchIds } from "../../model/id-match.ts";
import { plainString, showId } from "../../model/id.ts";
import { valuesByOutput } from "../../model/results.ts";
import { optionsOf, type ValueSummary } from "../../model/value-summary.ts";
import { componentsNamed } from "../../queries/graph/pages.ts";
import { feedsOf, leavesOf } from "../../queries/references/arguments.ts";
import { ownersIn } from "../../queries/references/wiring.ts";
import { type Span, spanContains } from "../../text/source.ts";

const MAX_ITEMS = 4;

function showValue(value: ValueSummary): string {
  const listed = (items: readonly string[], isExact: boolean): string =>
    [...items.slice(0, MAX_ITEMS), ...(isExact && items.length <= MAX_ITEMS ? [] : ["..."])].join(", ");
  switch (value.kind) {
    case "constant":
    case "text":
      return value.kind === "text" || plainString(value) !== undefined ? JSON.stringify(showId(value)) : showId(value);
    case "list":
    case "tuple":
    case "set":
      return `[${listed(value.items.map(showValue), value.exact)}]`;
    case "dict":
      return `{${listed(
        Array.from(value.entries, ([key, item]) => `${JSON.stringify(key)}: ${showValue(item)}`),
        value.exact,
      )}}`;
    case "choice":
      return [...new Set(optionsOf(value).map(showValue))].join(" | ");
    case "component":
    case "object":
      return `${value.type}(...)`;
    default:
      return "...";
  }
}

function valuesOf(app: App, dependency: Dependency): ValueSummary[] {
  const { id, property = "" } = dependency;
  const given = componentsNamed(app, dependency).flatMap(({ props }) => props.get(property)?.value ?? []);
  const written = ownersIn(app)
    .flatMap((writer) => [...valuesByOutput(writer)])
    .filter(([output]) => output.property === property && matchIds(id, output.id) === "yes")
    .flatMap(([, values]) => values.flatMap(({ value }) => value ?? []));
  return [...given, ...written].flatMap(optionsOf).filter(({ kind }) => kind !== "no-update");
}

/** What the parameter at the cursor may be given, as Python. */
export function valuesAt({ apps, index }: Project, cursor: Span): string[] {
  const values = apps.flatMap((app) =>
    ownersIn(app)
      .filter(({ body }) => body && spanContains(body.header, cursor))
      .flatMap((owner) => [...feedsOf(index, owner)])
      .flatMap(([parameter, feed]) => (spanContains(parameter, cursor) ? leavesOf(feed) : []))
      .flatMap((dependency) => valuesOf(app, dependency)),
  );
  return [...new Set(values.map(showValue))];
}
