import type { Callback } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import type { Rule } from "../rule.ts";
import { showTarget } from "../wiring/wording.ts";

export const wholeValueRoundtrip: Rule = {
  name: "whole-value-roundtrip",
  level: "hint",
  summary: "A State goes to the server only to be added to, where `Patch` would do",
  *checkApp(app): Iterable<Finding> {
    for (const callback of app.callbacks.filter(mayWriteBack)) {
      for (const { state, output, onlyAdds } of callback.body?.behaviour.writeBacks ?? []) {
        if (!onlyAdds || !app.environment.dash.allows("2.9")) continue;
        yield {
          span: state.span,
          message: `\`${callback.name}\` takes all of \`${showTarget(state)}\` only to add to it`,
          consequence:
            "The whole value travels to the server and back on each call, and replaces any change made in the meantime.",
          help: "Drop the State, and return a `Patch()` that makes the change in the browser.",
          names: [callback.name, showTarget(state)],
          related: [{ span: output.span, message: "written back whole here" }],
        };
      }
    }
  },
};

export function mayWriteBack({ outputs, states, rewritten }: Callback): boolean {
  return (
    !rewritten &&
    states.some((state) =>
      outputs.some((output) => output.property === state.property && showTarget(output) === showTarget(state)),
    )
  );
}
