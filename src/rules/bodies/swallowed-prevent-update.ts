import { meeting } from "../../conditions/condition.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { valuesByOutput } from "../../model/results.ts";
import { optionsOf } from "../../model/value-summary.ts";
import { spanKey } from "../../text/source.ts";
import type { Rule } from "../rule.ts";

export const swallowedPreventUpdate: Rule = {
  name: "swallowed-prevent-update",
  level: "warning",
  summary: "A callback's own broad `except` catches its `PreventUpdate`",
  *checkApp(app): Iterable<Finding> {
    for (const writer of [...app.callbacks, ...app.relay.handlers]) {
      const stops = writer.body?.behaviour.swallowedStops ?? [];
      const values = stops.length > 0 ? [...valuesByOutput(writer).values()].flat() : [];
      const updates = values.filter(({ value }) => value && optionsOf(value).some(({ kind }) => kind !== "no-update"));
      for (const { span, handler, when } of stops) {
        if (!updates.some((update) => meeting(update.when, when) !== "never")) continue;
        yield {
          span,
          message: "This `PreventUpdate` is caught by a broad `except`, and never reaches Dash",
          consequence: `\`${writer.name}\` goes on as after an error, and updates its Outputs.`,
          help: "Put `except PreventUpdate: raise` before that handler, or return `no_update`.",
          names: [writer.name],
          cause: spanKey(handler),
          related: [{ span: handler, message: "caught here" }],
        };
      }
    }
  },
};
