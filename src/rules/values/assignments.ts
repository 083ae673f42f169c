import { groupBy } from "../../base/grouping.ts";
import { and, type Condition, meeting } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import type { Dependency } from "../../model/callback.ts";
import type { Component } from "../../model/layout.ts";
import { resultPathsOf, valuesByOutput } from "../../model/results.ts";
import { type ValueSummary, isSequence, judgeOptions } from "../../model/value-summary.ts";
import { isRendered } from "../../queries/screens.ts";
import type { Writer } from "../../queries/writes.ts";
import type { Span } from "../../text/source.ts";
import { isListOutput, judgeShape } from "../wiring/shape-mismatch.ts";

/** A value that the app gives to a property: in a constructor, as a result, or through `set_props`. */
export interface GivenValue {
  readonly value: ValueSummary;
  readonly when: Condition;
  readonly property: string;
  /** It goes to one of these. There are none when they are not all known. */
  readonly components: readonly Component[];
  /** The argument, the `return` or the `set_props` call. */
  readonly span: Span;
  /** Where the value lies within what is written at `span`. */
  readonly path: readonly (string | number)[];
  /** Missing in a constructor. */
  readonly write?: { readonly writer: Writer; readonly output: Dependency };
  /** Other values take its place on some paths. */
  readonly partial?: boolean;
}

export function* valuesInConstructors(app: App): Iterable<GivenValue> {
  for (const region of app.regions) {
    // Without an entry nothing is seen to be placed.
    if (!isRendered(region) && region.source.kind !== "escaped" && app.entry) continue;
    for (const component of region.components) {
      const type = component.origin === "user" && app.environment.componentClass(component.library, component.type);
      if (!type) continue;
      const components = [component];
      for (const [property, { value, span, when }] of component.props) {
        if (property === "id" || type.lacks(property) || meeting(component.when, when) !== "certain") continue;
        yield { value, when: and(component.when, when), property, components, span, path: [] };
      }
    }
  }
}

function targetsOf(app: App, output: Dependency): Component[] {
  const hits = app.componentsById
    .find(output.id, output.partialPattern !== false)
    .filter(({ item }) => item.region.source.kind !== "unplaced" || !app.entry);
  return hits.some(({ match }) => match === "yes") ? hits.map(({ item }) => item) : [];
}

export function* valuesWrittenBy(app: App, writer: Writer): Iterable<GivenValue> {
  const paths = resultPathsOf(writer);
  // In a result of the wrong shape no value has a place, and `return-shape` names the cause.
  const judge = writer.kind === "handler" ? undefined : judgeShape(writer.outputShape);
  const misshapen = new Set(
    writer.body?.results.filter(
      ({ value, when }) =>
        judge &&
        judgeOptions(value, when, (option, both) => (option.kind === "no-update" ? undefined : judge(option, both))),
    ),
  );
  for (const [output, values] of valuesByOutput(writer)) {
    const { property } = output;
    if (property === undefined || output.className !== "Output" || values.length === 0) continue;
    const common = { property, components: targetsOf(app, output), write: { writer, output } };
    const path = paths.get(output) ?? [];
    for (const options of groupBy(values, ({ result }) => result)) {
      const [{ result }] = options;
      const known = options.flatMap(({ when, value }) => (value ? [{ when, summary: value }] : []));
      const given = { ...common, span: result.span, path, partial: known.length < options.length };
      if (result.kind === "falls-off-end" || misshapen.has(result)) continue;
      if (!isListOutput({ kind: "leaf", dependency: output })) {
        yield { ...given, when: result.when, value: { kind: "choice", options: known } };
        continue;
      }
      for (const { when, summary } of known) {
        if (!isSequence(summary)) continue;
        const partial = options.length > 1 || !summary.exact;
        for (const [at, value] of summary.items.entries())
          yield { ...given, when, value, path: [...path, at], partial };
      }
    }
  }
  for (const { dependency: output, value, when } of writer.body?.setValues ?? []) {
    const { property, propertySpan: span } = output;
    if (property === undefined) continue;
    yield {
      value,
      when,
      property,
      components: targetsOf(app, output),
      span,
      path: [property],
      write: { writer, output },
    };
  }
}
