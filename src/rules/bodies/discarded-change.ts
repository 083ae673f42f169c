import type { Finding } from "../../model/diagnostic.ts";
import type { Rule } from "../rule.ts";
import { showTarget } from "../wiring/wording.ts";
import { readsOf } from "./parameter-reads.ts";

export const discardedChange: Rule = {
  name: "discarded-change",
  level: "warning",
  summary: "An argument is changed, and then neither used nor returned",
  *checkApp(app, { index }): Iterable<Finding> {
    for (const writer of [...app.callbacks, ...app.relay.handlers]) {
      // dash-relay 1 keeps the changed copy, and a transform may do so too.
      if (writer.kind === "handler" ? writer.api === 1 : writer.rewritten) continue;
      const { body, name } = writer;
      for (const { dependency, span } of body?.behaviour.discardedChanges ?? []) {
        const parameter = body?.behaviour.parameters.get(dependency);
        // It may go on to a result through values that were not kept apart.
        if (parameter && readsOf(index, parameter).some((read) => read.file === span.file && read.start >= span.end))
          continue;
        const target = showTarget(dependency);
        yield {
          span,
          message: `\`${name}\` changes its copy of \`${target}\`, and then drops it`,
          consequence: "The browser keeps the old value, since an argument is only a copy of it.",
          help: `Return it to an Output for \`${target}\`, or remove the change.`,
          names: [name, target],
          related: [{ span: dependency.span, message: "it is given here" }],
        };
      }
    }
  },
};
