import { SCRIPT_ROUTE } from "../model/migration.ts";
import type { Span } from "../text/source.ts";

/** Why a callback stays, and what to change by hand. The codes are part of the JSON output. */
export const SKIP_ADVICE = {
  "not-selected": "Name it with `--only`, or leave that flag out.",
  "old-dash": "Upgrade to Dash 2.16 or later, which dash-relay needs.",
  "old-python": "Move the project to Python 3.10 or later, which dash-relay needs.",
  "blocked-route": `Let requests for \`${SCRIPT_ROUTE}\` through, and move the callback by hand.`,
  "match-output": "Nothing: a MATCH callback belongs to its component.",
  "match-input": "Use ALL, and read the clicked id from `ctx.triggered_id`.",
  clientside: "Nothing: a clientside callback costs no round trip.",
  background: "Start the job from a store that a plain callback fills on a click.",
  "unsupported-app": "Serve dash-relay's script yourself, and move the callback by hand.",
  "no-layout": "Assign `app.layout` in a statement of its own, once.",
  "registered-repeatedly": "Register it once, with a wildcard for the part of the id that varies.",
  signature: "Write each click Input out in the decorator, with a named parameter for it.",
  decorated: "Check that the decorator uses neither the arguments nor the trigger, and move the callback by hand.",
  "called-directly": "Move the shared work into a plain function, and call that from both places.",
  "unknown-component": "Build each component with a plain call, with `id=` written as a dict.",
  "unsupported-component": "Use an `html.Button`, or mark the component by hand.",
  "unsafe-wrapper": "Use an `html` component here, which needs no wrapper.",
  "shared-factory": "Let the factory pass extra keywords on to the component, and mark each call by hand.",
  "shared-component": "Give all that use this button the same click Inputs, or a button each.",
  "nested-click": "Move the inner control out of the clickable component.",
  "stopped-click": "Check that the script leaves these buttons alone, and move the callback by hand.",
  "clicks-written": "Start the callback through a store instead of setting the click count.",
  "click-count": "Read the count from the callback's argument instead of `ctx.triggered`.",
  "trigger-use": "Read the clicked id from `ctx.triggered_id`, in the callback itself.",
  "phantom-fire": "Pass `--unsafe` if those fires are unwanted, or guard the body against them.",
  "unmounted-dependency": "Set `prevent_initial_call=True`, or mount its Inputs and States with its Outputs.",
  "upgrade-api": "Call `emitter`, `registry`, `bridge` and `install` directly, and remove other uses of dash-relay.",
  "upgrade-emitter": "Write the emitter's keywords out in a call of `relay.emitter`.",
  "upgrade-handler": "Make it a plain `def` of `(state, payload, event)`, under `@registry.handler(...)` alone.",
  "upgrade-event": "Read the event's keys by name, as in `event['target']`.",
  "upgrade-bridge": "Put `relay.bridge(...)` straight into a list of children, and name its id by a string.",
  excluded: "Take that file out of `exclude`, or move the callback by hand.",
  verification: "Fix the finding's cause, or move the callback by hand.",
} as const;

export type SkipReason = keyof typeof SKIP_ADVICE;

/** Thrown by whichever step finds that a callback cannot move. */
export class Skip extends Error {
  readonly reason: SkipReason;
  /** The line that stands in the way. */
  readonly span: Span;

  constructor(reason: SkipReason, span: Span, message: string) {
    super(message);
    this.reason = reason;
    this.span = span;
  }
}

/** What `step` returns, or the `Skip` that it throws. */
export function orSkip<Result>(step: () => Result): Result | Skip {
  try {
    return step();
  } catch (error) {
    if (error instanceof Skip) return error;
    throw error;
  }
}
