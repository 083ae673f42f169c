import type { ScriptValue } from "../../model/scripts.ts";
import { counted } from "../../base/plural.ts";
import type { App } from "../../model/app.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { isListOutput } from "./shape-mismatch.ts";
import { levelIn } from "./versions.ts";
import { showTarget } from "./wording.ts";

type Verdict = Pick<Finding, "consequence" | "help" | "severity"> & { readonly problem: string };

const THROWS = "The callback fails in the browser, and nothing is updated.";

const SHOWN = { scalar: "one value", object: "an object" };

/** The results of a clientside function that do not fit its Outputs. */
export function clientsideMismatches(app: App, callback: Callback): Finding[] {
  return (app.scripts.functionOf(callback)?.results ?? []).flatMap((result) => {
    const verdict = judge(app, callback, result.value);
    if (!verdict) return [];
    const { problem, ...rest } = verdict;
    return {
      ...rest,
      span: result.locate(),
      message: `This clientside function ${problem}`,
      names: [callback.name, ...callback.outputs.slice(0, 1).map(showTarget), problem],
      related: [{ span: callback.span, message: "the Outputs are declared here" }],
    };
  });
}

/** The renderer pairs the Outputs with the items of the result, as far as both go. */
function judge(app: App, { outputs, outputShape: shape }: Callback, value: ScriptValue): Verdict | undefined {
  const [first] = outputs;
  if (!first || value.kind === "unknown") return undefined;
  if (shape.kind === "leaf" && !isListOutput(shape)) return value.kind === "dropped" ? droppedValue(first) : undefined;
  if (shape.kind !== "leaf" && shape.kind !== "list") return undefined;
  const count = shape.kind === "list" ? shape.items.length : undefined;
  const needs =
    count === undefined ? "for an ALL Output" : `for ${counted(count, "Output")}${count === 1 ? " in a list" : ""}`;
  const help = "Return an array with one value for each Output, and `dash_clientside.no_update` for those that stay.";
  switch (value.kind) {
    case "array": {
      // An empty array is a common way to update nothing.
      if (count === undefined || value.length === count || value.length === 0) return undefined;
      const consequence =
        value.length < count
          ? "The last Outputs are left as they are, without an error."
          : "The last values are dropped.";
      return { problem: `returns ${counted(value.length, "value")} ${needs}`, consequence, help, severity: "warning" };
    }
    case "string": {
      const consequence = "Each Output gets one character of it.";
      return { problem: `returns a string ${needs}`, consequence, help, severity: "warning" };
    }
    case "no-update": {
      const severity = levelIn(app, { since: "3.1.1", until: "3.3" });
      const cure = "Throw `dash_clientside.PreventUpdate`, or move to Dash 3.3, which accepts it.";
      return (
        severity && { problem: `returns a bare \`no_update\` ${needs}`, consequence: THROWS, help: cure, severity }
      );
    }
    case "scalar":
    case "object": {
      const severity = levelIn(app, { since: "3.0.4" }) ?? "warning";
      const consequence = app.environment.dash.atLeast("3.0.4").holds ? THROWS : "Nothing is updated.";
      return { problem: `returns ${SHOWN[value.kind]} ${needs}`, consequence, help, severity };
    }
    default:
      return { problem: `returns nothing ${needs}`, consequence: THROWS, help, severity: "error" };
  }
}

function droppedValue(output: Dependency): Verdict {
  return {
    problem: "works out a value, but does not return it",
    consequence: `\`${showTarget(output)}\` is set to \`undefined\`.`,
    help: "Put `return` before it.",
    severity: "warning",
  };
}
