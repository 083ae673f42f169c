import type { App } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { screensOf } from "../../queries/screens.ts";
import { type FailedCall, isProven } from "../../queries/values/crashes.ts";
import { spanKey } from "../../text/source.ts";
import { showTarget } from "../wiring/wording.ts";

/** Such as "`clicks` (`go.n_clicks`)". */
export function sourceName({ writer, crash: { source } }: FailedCall): string {
  if (typeof source !== "object") return source === "trigger" ? "the trigger" : "the event";
  const parameter = writer.body?.behaviour.parameters.get(source);
  return parameter ? `\`${parameter.name}\` (\`${showTarget(source)}\`)` : `\`${showTarget(source)}\``;
}

/** What all findings on a call that raises have in common. */
export function failedCallFinding(app: App, call: FailedCall): Omit<Finding, "message" | "help"> {
  const { writer, crash, occurrence } = call;
  const { source, span, exception } = crash;
  const name = typeof source === "object" ? showTarget(source) : String(source);
  const control = typeof source === "object" ? screensOf(app).targetsOf(source)[0] : undefined;
  return {
    span,
    severity: isProven(app, call) ? "error" : "warning",
    consequence: `\`${writer.name}\` raises \`${exception}\` ${occurrence.occasion}, and updates nothing.`,
    names: [writer.name, name],
    cause: `${spanKey(writer.body?.span ?? writer.span)} ${name}`,
    related: [
      { span: typeof source === "object" ? source.span : writer.span, message: "it is given here" },
      ...(control ? [{ span: control.idSpan ?? control.span, message: "by this component" }] : []),
    ],
  };
}
