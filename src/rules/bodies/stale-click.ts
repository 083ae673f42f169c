import { LIMITS } from "../../base/limits.ts";
import type { App } from "../../model/app.ts";
import type { Scenarios } from "../../model/behaviour.ts";
import { type Callback, type Dependency, isClick, type Result } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { isPattern, showId } from "../../model/id.ts";
import { type ValueSummary, holdsKind } from "../../model/value-summary.ts";
import { screensOf } from "../../queries/screens.ts";
import { canRunBeside } from "../../queries/values/first-call.ts";
import { fixedValue, builtValue, ANY } from "../../queries/values/layout-values.ts";
import { spanKey, type Span } from "../../text/source.ts";
import type { Rule } from "../rule.ts";
import { readsOf } from "./parameter-reads.ts";

export const staleClick: Rule = {
  name: "stale-click",
  level: "warning",
  summary: "Buttons are told apart by their counts, so that the first wins for good",
  *checkApp(app, { scenarios, index }): Iterable<Finding> {
    for (const callback of app.entry ? app.callbacks : []) {
      const behaviour = callback.body?.behaviour;
      const readsTimes = [...callback.inputs, ...callback.states].some(({ property }) =>
        property?.endsWith("timestamp"),
      );
      if (!behaviour || behaviour.readsTrigger || readsTimes || callback.rewritten) continue;
      const pair = stalePair(app, scenarios, callback);
      const parameter = pair && behaviour.parameters.get(pair[0]);
      if (pair) yield report(callback, pair, (parameter && readsOf(index, parameter)[0]) ?? pair[0].span);
    }
  },
};

/** Whether the button keeps its count for as long as the callback's Outputs are on screen. */
function keepsCount(app: App, callback: Callback, input: Dependency): boolean {
  const screens = screensOf(app);
  const [button, other] = screens.targetsOf(input);
  if (!button || other || !isClick(input) || isPattern(input.id)) return false;
  if (fixedValue(app, button, input.property ?? "")?.kind !== "constant") return false;
  const shown = callback.outputs.flatMap((output) => screens.targetsOf(output));
  const leavesPage = callback.outputs.some(({ property }) => property === "href" || property === "pathname");
  return (
    !leavesPage &&
    shown.length > 0 &&
    shown.every(({ region }) => screens.lineageOf(region).includes(button.region)) &&
    screens.overwrittenAround(button).length === 0 &&
    canRunBeside(app, callback, button)
  );
}

/** Equal for results that the same code has made in the same way. */
function outlineOf(value: ValueSummary): string {
  if (value.kind === "constant") return JSON.stringify(value.value);
  if (value.kind === "choice") return value.options.map(({ summary }) => outlineOf(summary)).join("|");
  if (value.kind === "dict") return `{${[...value.entries].map(([key, item]) => key + outlineOf(item)).join()}}`;
  if (value.kind === "unknown") return value.unknown.span ? spanKey(value.unknown.span) : "?";
  if (value.kind === "text") return value.parts.filter((part) => typeof part === "string").join();
  return "items" in value ? `[${value.items.map(outlineOf).join()}]` : value.kind;
}

/** A button, and one whose clicks no longer do what they did once the first has been clicked. */
function stalePair(app: App, scenarios: Scenarios, callback: Callback): [Dependency, Dependency] | undefined {
  const clicks = callback.inputs.filter(isClick).slice(0, LIMITS.componentPlaces);
  const buttons = clicks.length > 1 ? clicks.filter((input) => keepsCount(app, callback, input)) : [];
  const resultOf = (...counts: (readonly [Dependency, number])[]): Result | undefined => {
    const all = new Map([...clicks.map((input) => [input, 0] as const), ...counts]);
    const values = new Map(
      [...all].map(([input, value]) => [
        input,
        value ? ({ kind: "constant", value } as const) : firstCount(app, input),
      ]),
    );
    return scenarios.outcomeOf(callback, { values })?.result;
  };
  const alone = buttons.flatMap((button) => {
    const result = resultOf([button, 1]);
    return result ? [{ button, result }] : [];
  });
  for (const { button: winner, result: won } of alone) {
    for (const { button: loser, result: lost } of alone) {
      if (loser === winner || lost.value.kind === "no-update" || !surelyDiffer(won, lost)) continue;
      if ([1, 2, 3].every((count) => isSame(won, resultOf([winner, 1], [loser, count])))) return [winner, loser];
    }
  }
  return undefined;
}

function isSame(a: Result, b: Result | undefined): boolean {
  return a.span === b?.span && outlineOf(a.value) === outlineOf(b.value);
}

/** Two `return`s differ unless they give one constant. Of the components that one gives, too little is known to tell. */
function surelyDiffer(a: Result, b: Result): boolean {
  const lookAlike = outlineOf(a.value) === outlineOf(b.value);
  return a.span === b.span ? !lookAlike && !holdsKind(a.value, "component") : !lookAlike || a.value.kind !== "constant";
}

function firstCount(app: App, input: Dependency): ValueSummary {
  const [button] = screensOf(app).targetsOf(input);
  return (button && builtValue(button, input.property ?? "")) ?? ANY;
}

function report({ name }: Callback, [winner, loser]: readonly [Dependency, Dependency], span: Span): Finding {
  const [first, second] = [showId(winner.id), showId(loser.id)];
  return {
    span,
    message: `\`${name}\` takes a click on \`${second}\` for one on \`${first}\`, once that has been clicked`,
    consequence: `The count of \`${first}\` never goes back, so its branch wins until the page is loaded again.`,
    help: "Tell the buttons apart by `ctx.triggered_id`.",
    names: [name],
    related: [{ span: loser.span, message: "this button stops working" }],
  };
}
