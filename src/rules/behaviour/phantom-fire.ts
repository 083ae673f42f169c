import type { App } from "../../model/app.ts";
import type { Scenarios } from "../../model/behaviour.ts";
import type { Reading } from "../../model/call.ts";
import { type Callback, type Dependency, isClick } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { showId, wildcardKeys } from "../../model/id.ts";
import { type RenderCall, RenderCalls } from "../../queries/firing/render-calls.ts";
import { screenName } from "../../queries/screens.ts";
import type { Rule } from "../rule.ts";
import { downloadOnLoad } from "./download-on-load.ts";

export const phantomFire: Rule = {
  name: "phantom-fire",
  level: "warning",
  summary: "A wildcard click callback takes a re-render of its components for a click",
  *checkApp(app, { scenarios }): Iterable<Finding> {
    for (const callback of app.callbacks) {
      const finding =
        callback.body &&
        !callback.rewritten &&
        (check(app, scenarios, callback) ?? downloadOnLoad(app, scenarios, callback));
      if (finding) yield finding;
    }
  },
};

function isClickOnAll(input: Dependency): boolean {
  return isClick(input) && wildcardKeys(input.id, "ALL").length > 0;
}

function check(app: App, scenarios: Scenarios, callback: Callback): Finding | undefined {
  const inputs = callback.inputs.filter(isClickOnAll);
  const model = new RenderCalls(app, callback);
  const calls = model.rendersAround(inputs).flatMap((render) => model.on(render));
  const sure = calls.filter(
    ({ fires, kind, input }) => fires === "yes" && kind === "insertion" && inputs.includes(input),
  );
  // A fault that needs no earlier click is the one to report.
  const call = [...sure.map(beforeAnyClick), ...sure.filter(hasOldCounts)].find((each) =>
    scenarios.actsWithoutClick(callback, each),
  );
  return call && report(callback, call);
}

function hasOldCounts({ readings }: RenderCall): boolean {
  return [...readings.values()].flat().some(({ wasUsed }) => wasUsed === "yes");
}

function beforeAnyClick(call: RenderCall): RenderCall {
  const unused = (readings: readonly Reading[]): Reading[] => readings.map((each) => ({ ...each, wasUsed: "no" }));
  const readings = new Map([...call.readings].map(([dependency, each]) => [dependency, unused(each)]));
  return { ...call, triggers: unused(call.triggers), readings };
}

function report(callback: Callback, call: RenderCall): Finding {
  const { input, component, triggers } = call;
  const { region } = component;
  const isKept = triggers[0]?.wasUsed === "yes";
  const guard = 'Return `no_update` unless `ctx.triggered[0]["value"]` is true.';
  const cure = isKept
    ? "These components keep their counts, so `any(clicks)` is no guard: compare with the counts of the last call, or render the list anew."
    : `${hasOldCounts(call) ? "Its other buttons keep their counts, so a test of all the counts is no guard. " : ""}${guard}`;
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
