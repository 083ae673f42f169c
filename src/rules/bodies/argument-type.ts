import type { App } from "../../model/app.ts";
import { takesList } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { failedCalls, type FailedCall } from "../../queries/values/crashes.ts";
import type { Rule } from "../rule.ts";
import { misplacedParameters } from "./argument-order.ts";
import { failedCallFinding, sourceName } from "./failed-call.ts";

export const argumentType: Rule = {
  name: "argument-type",
  level: "warning",
  summary: "An argument is used as something that it cannot be",
  checkApp: (app, { scenarios }) =>
    failedCalls(app, scenarios, "type")
      // Parameters in the wrong order are the cause then.
      .filter(({ writer }) => writer.kind === "handler" || misplacedParameters(writer).length === 0)
      .map((call) => report(app, call)),
};

const NOUNS: Readonly<Record<string, string>> = { str: "text", number: "a number", list: "a list", dict: "a dict" };

function helpFor({ crash: { source, type }, occurrence }: FailedCall): string {
  if (typeof source === "object" && takesList(source) && type === "list")
    return "An `ALL` dependency gives a list, with an item for each component. Go through it, or use `MATCH`.";
  if (typeof source === "object" && source.property === "children" && type === "dict")
    return 'Components reach a callback as dicts. Read a property as `child["props"]["name"]`.';
  return type === "str" && occurrence.chosen.has(source)
    ? 'Convert it first, or give a text box `type="number"`.'
    : "Convert it first, or give the property a value of the type that the function needs.";
}

function report(app: App, call: FailedCall): Finding {
  return {
    ...failedCallFinding(app, call),
    severity: undefined,
    message: `${sourceName(call)} gives ${NOUNS[call.crash.type ?? ""] ?? "a value"} here, which cannot be used in this way`,
    help: helpFor(call),
  };
}
