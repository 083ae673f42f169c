import type { App } from "../../model/app.ts";
import type { IdleClicks } from "../../model/behaviour.ts";
import { type Callback, type Dependency, isClick } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { matchIds } from "../../model/id-match.ts";
import { showId, wildcardKeys } from "../../model/id.ts";
import type { Component, Region } from "../../model/layout.ts";
import { screenName, type Screens, screensOf } from "../../queries/screens.ts";
import type { Writer } from "../../queries/writes.ts";
import type { Rule } from "../rule.ts";

interface Rerender {
  readonly component: Component;
  readonly region: Region;
  readonly clicks: IdleClicks;
}

export const phantomFire: Rule = {
  name: "phantom-fire",
  level: "warning",
  summary: "A wildcard click callback takes a re-render of its components for a click",
  *checkApp(app): Iterable<Finding> {
    for (const callback of app.callbacks) {
      const finding = callback.body && !callback.rewritten && check(app, callback);
      if (finding) yield finding;
    }
  },
};

function isClickOnAll(input: Dependency): boolean {
  return isClick(input) && wildcardKeys(input.id, "ALL").length > 0;
}

function check(app: App, callback: Callback): Finding | undefined {
  for (const input of callback.inputs.filter(isClickOnAll)) {
    const screens = screensOf(app);
    const rerenders = screens.targetsOf(input).flatMap((component) => rerendersOf(screens, callback, input, component));
    for (const clicks of new Set(rerenders.map((rerender) => rerender.clicks))) {
      const rerender = rerenders.find((each) => each.clicks === clicks);
      if (rerender && callback.body?.behaviour.actsWithoutClick(input, clicks))
        return report(callback, input, rerender);
    }
  }
  return undefined;
}

function rerendersOf(screens: Screens, callback: Callback, input: Dependency, component: Component): Rerender[] {
  const given = component.props.get(input.property ?? "")?.value;
  const fresh = !given || (given.kind === "constant" && given.value === null) ? "none" : "zero";
  return screens
    .rerenderersOf(component)
    .slice(0, 1)
    .flatMap((region) => {
      const { source } = region;
      if (source.kind === "output" && !startsWithout(source.writer, callback)) return [];
      // Mounted along with all its Outputs, the callback gets an initial call, which has no trigger.
      const isInside = (output: Dependency): boolean =>
        screens.targetsOf(output).every((target) => screens.lineageOf(target.region).includes(region));
      if (callback.outputs.length > 0 && callback.outputs.every(isInside)) return [];
      const keepsCounts =
        source.kind === "output" &&
        source.keepsOld &&
        addsAnother(source.writer, callback) &&
        !endsWithClick(callback, source.output);
      return [{ component, region, clicks: keepsCounts ? "kept" : fresh }];
    });
}

function isFedOnlyBy(writer: Callback, callback: Callback): boolean {
  return writer.inputs.every((input) =>
    callback.outputs.some(
      (output) =>
        output.property === input.property && matchIds(output.id, input.id) === "yes" && !output.allowDuplicate,
    ),
  );
}

/** A callback is not fired by a re-render that it caused itself. */
function startsWithout(writer: Writer, callback: Callback): boolean {
  return (
    writer !== callback &&
    (writer.kind === "handler" || writer.preventInitialCall !== true || !isFedOnlyBy(writer, callback))
  );
}

/** Counts are kept only from a second run of the writer on, which the page's loading alone does not give. */
function addsAnother(writer: Writer, callback: Callback): boolean {
  return writer.kind === "handler" || !isFedOnlyBy(writer, callback);
}

/** A click that removes its row or leaves the page leaves no count behind. */
function endsWithClick({ outputs }: Callback, list: Dependency): boolean {
  return outputs.some(
    ({ id, property }) =>
      property === "href" || property === "pathname" || (property === list.property && matchIds(id, list.id) !== "no"),
  );
}

function report(callback: Callback, input: Dependency, { component, region, clicks }: Rerender): Finding {
  const isKept = clicks === "kept";
  const cure = isKept
    ? "These components keep their counts, so `any(clicks)` is no guard: compare with the counts of the last call, or render the list anew."
    : 'Return `no_update` unless `ctx.triggered[0]["value"]` is true.';
  return {
    span: input.span,
    message: `\`${callback.name}\` acts on its trigger when \`${showId(input.id)}\` is only rendered, not clicked`,
    consequence: `Dash fires it whenever ${screenName(region)} is shown${isKept ? " with one more" : ""}, and names the first of the components as the trigger.`,
    help: `${cure} Or move it to dash-relay with \`relay-lint migrate --unsafe\`.`,
    names: [callback.name, showId(input.id)],
    aliases: [[callback.name]],
    related: [{ span: component.idSpan ?? component.span, message: "rendered here" }],
  };
}
