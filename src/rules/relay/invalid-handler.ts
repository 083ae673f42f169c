import { showId } from "../../model/id.ts";
import type { Handler, RelayFault } from "../../model/relay.ts";
import type { Finding } from "../../model/diagnostic.ts";
import type { Rule } from "../rule.ts";
import { usesRelay } from "./scope.ts";

type Wording = Pick<Finding, "message" | "consequence" | "help" | "severity">;

export const invalidHandler: Rule = {
  name: "invalid-handler",
  level: "error",
  summary: "A handler declaration that dash-relay rejects",
  toleratesBrokenCode: true,
  *checkApp(app): Iterable<Finding> {
    if (!usesRelay(app)) return;
    for (const fault of app.relay.faults) {
      const wording = describe(fault);
      if (wording) yield { ...wording, span: fault.span, names: [fault.kind] };
    }
    for (const handler of app.relay.handlers) yield* reportAsync(handler);
  },
};

function raises(exception: string): string {
  return `dash-relay raises \`${exception}\`, and the app does not start.`;
}

function unsupportedHelp(type: string): string {
  if (type === "list" || type === "tuple") return "Pass the dependencies one by one, or unpack them with `*`.";
  if (type === "Input") return "A handler starts from an `Action`. Read other values with `State`.";
  return "Pass only `Output`, `Action` and `State`.";
}

function describe(fault: RelayFault): Wording | undefined {
  switch (fault.kind) {
    case "no-output":
      return {
        message: "The handler has no Output",
        consequence: raises("ValueError"),
        help: "Pass at least one `Output`, by position.",
      };
    case "no-action":
      return {
        message: "The handler has no Action",
        consequence: raises("ValueError"),
        help: 'Pass at least one `Action("name")`, by position.',
      };
    case "not-called":
      return {
        message: "The handler's decorator is used without arguments",
        consequence: raises(fault.api === 1 ? "ValueError" : "TypeError"),
        help: fault.api === 1 ? 'Name the action: `.handler("name")`.' : "Call it with an `Output` and an `Action`.",
      };
    case "unsupported-dependency":
      return {
        message: `\`relay.callback\` does not take \`${fault.type}\``,
        consequence: raises("TypeError"),
        help: unsupportedHelp(fault.type),
      };
    case "action-not-text":
      return {
        message: `The action's name is of type \`${fault.type}\`, not a string`,
        consequence: raises(fault.api === 1 ? "ValueError" : "TypeError"),
        help: "Pass one string for each action.",
      };
    case "positional-bridge":
      return {
        message: "`Action` takes only its name by position",
        consequence: raises("TypeError"),
        help: "Pass the bridge as `bridge=`, and give each alias an `Action` of its own.",
      };
    case "dict-id":
      return {
        message: `A handler cannot use the dict id \`${showId(fault.dependency.id)}\``,
        consequence: "`relay.install()` raises `InstallError` for any dict id, also one without a wildcard.",
        help: "Give the component a string id, or use a plain callback on the bridge's store.",
      };
    case "no-stores":
      return {
        message: "The registry has no state store",
        consequence: raises("ValueError"),
        help: "Pass the id of a store as `state=`.",
      };
    case "list-of-one":
      return {
        message: "`state=` is a list of one store",
        consequence: "Each event writes the state back wrapped in a list, which corrupts the store.",
        help: "Pass the id itself. Handlers then get the state, not a tuple of one.",
      };
    case "ignored-keyword":
      return {
        message: `\`relay.callback\` ignores \`${fault.name}=\``,
        consequence: "The handler runs as if the keyword were not there.",
        help: "Remove it, or use a plain callback on the bridge's store.",
        severity: "warning",
      };
    case "blank":
    case "emitter-without-action":
      return undefined;
  }
}

function* reportAsync({ body, name }: Handler): Iterable<Finding> {
  if (!body?.isAsync) return;
  yield {
    span: body.header,
    message: `The handler \`${name}\` is async`,
    consequence: "dash-relay never awaits it, so its body does not run and the request fails.",
    help: "Make it a plain function, or use an async callback on the bridge's store.",
    names: ["async", name],
  };
}
