import type { App } from "../../model/app.ts";
import { showId } from "../../model/id.ts";
import type { Emitter, RelayFault } from "../../model/relay.ts";
import type { Finding } from "../../model/diagnostic.ts";
import type { Rule } from "../rule.ts";
import { usesRelay } from "./scope.ts";

const RAISES = "dash-relay raises `ValueError` here.";

const BLANK_HELP = {
  action: "Give it the name that emitter and handler share.",
  event: 'Name a DOM event such as `"click"`, or leave the argument out.',
  bridge: "Name a bridge, or leave the argument out.",
} as const;

export const emptyAction: Rule = {
  name: "empty-action",
  level: "error",
  summary: "A blank action or event name",
  toleratesBrokenCode: true,
  *checkApp(app): Iterable<Finding> {
    if (!usesRelay(app)) return;
    for (const fault of app.relay.faults) yield* reportFault(fault);
    for (const emitter of app.relay.emitters) yield* reportAttributes(app, emitter);
  },
};

function* reportFault(fault: RelayFault): Iterable<Finding> {
  const { span } = fault;
  if (fault.kind === "blank") {
    const message = `The ${fault.part} name is blank`;
    yield { span, message, consequence: RAISES, help: BLANK_HELP[fault.part], names: [fault.part] };
  } else if (fault.kind === "emitter-without-action") {
    const help = "Pass `action=` here, or to the `Emitter`.";
    yield { span, message: "The emitter has no action", consequence: RAISES, help, names: ["action"] };
  }
}

function* reportAttributes(app: App, { defect, span, actionId, eventAttribute }: Emitter): Iterable<Finding> {
  const action = showId(actionId);
  if (defect === "blank-action") {
    const consequence = "No handler can take a blank action, so using the component does nothing.";
    yield { span, message: "`data-relay-action` is blank", consequence, help: BLANK_HELP.action, names: ["action"] };
  } else if (defect === "no-event" || eventAttribute) {
    const { holds, certain } = app.environment.relay.atLeast("1.1");
    const [read, ignored] = holds ? ["data-relay-on", "data-relay-event"] : ["data-relay-event", "data-relay-on"];
    if (eventAttribute === read) return;
    const misnamed = eventAttribute === ignored;
    yield {
      span,
      message: `The emitter of \`${action}\` names no event in \`${read}\``,
      consequence: "The script has no default event, so the component never sends its action.",
      help: misnamed
        ? `dash-relay ${app.environment.relay.version} does not read \`${ignored}\`. Rename it to \`${read}\`.`
        : `Add \`"${read}": "click"\` to its attributes.`,
      names: [action, "event"],
      severity: misnamed && !certain ? "warning" : "error",
    };
  }
}
