import type { App } from "../../model/app.ts";
import type { Scenarios } from "../../model/behaviour.ts";
import { type Callback, type Dependency, isClick } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { showId } from "../../model/id.ts";
import { type ValueSummary, optionsOf } from "../../model/value-summary.ts";
import { screensOf } from "../../queries/screens.ts";
import { firstCallOf } from "../../queries/values/first-call.ts";

/** A callback that waits for a click, and sends a file on its initial call all the same. */
export function downloadOnLoad(app: App, scenarios: Scenarios, callback: Callback): Finding | undefined {
  const isDownload = (output: Dependency): boolean =>
    output.property === "data" &&
    screensOf(app)
      .targetsOf(output)
      .some(({ type }) => type === "Download");
  const [click, output] = [callback.inputs.find(isClick), callback.outputs.find(isDownload)];
  const trial = click && output && callback.outputs.length === 1 && firstCallOf(app, callback);
  const sent = trial && trial.values.has(click) && scenarios.outcomeOf(callback, trial)?.result?.value;
  const isFile = (value: ValueSummary): boolean => value.kind === "dict" || value.kind === "unknown";
  if (!sent || !optionsOf(sent).every(isFile)) return undefined;
  return {
    span: callback.span,
    message: `\`${callback.name}\` sends a file on its initial call, before \`${showId(click.id)}\` is clicked`,
    consequence: "The download starts each time that the page is loaded.",
    help: "Pass `prevent_initial_call=True`.",
    names: [callback.name],
    related: [{ span: click.span, message: "not clicked by then" }],
  };
}
