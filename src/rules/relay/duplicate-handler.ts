import { idKey } from "../../model/id.ts";
import type { Handler, Registry } from "../../model/relay.ts";
import { meeting } from "../../conditions/condition.ts";
import type { Finding } from "../../model/diagnostic.ts";
import type { Rule } from "../rule.ts";
import { routeNames, showRoute } from "./routes.ts";
import { usesRelay } from "./scope.ts";
import { sameSpan } from "../../text/source.ts";

export const duplicateHandler: Rule = {
  name: "duplicate-handler",
  level: "error",
  summary: "Two handlers for one bridge and action",
  toleratesBrokenCode: true,
  *checkApp(app): Iterable<Finding> {
    if (!usesRelay(app)) return;
    // Each 1.x registry has a table of its own, so two registries on one bridge may share an action.
    const tables = new Map<Registry | undefined, Map<string, Handler[]>>();
    for (const handler of app.relay.handlers) {
      if (handler.dropped || !handler.store) continue;
      const table = tables.get(handler.registry) ?? new Map<string, Handler[]>();
      const key = `${idKey(handler.store)} ${idKey(handler.actionId)}`;
      const earlier = table.get(key) ?? [];
      const certain = earlier.find((other) => meeting(other.when, handler.when) === "certain");
      const first = certain ?? earlier.find((other) => meeting(other.when, handler.when) === "possible");
      if (first) yield { ...report(first, handler), severity: certain ? "error" : "warning" };
      earlier.push(handler);
      tables.set(handler.registry, table.set(key, earlier));
    }
  },
};

function report(first: Handler, second: Handler): Finding {
  return {
    span: second.span,
    message: `The action ${showRoute(second)} already has a handler`,
    consequence:
      second.api === 1
        ? "This handler replaces the first in silence, so the first never runs."
        : "`relay.install()` raises `InstallError`, and the app does not start.",
    help: sameSpan(first.span, second.span)
      ? "This code runs twice. Register the handler once, or give each registration an action of its own."
      : "Merge the two functions, or give one of them another action or bridge.",
    names: routeNames(second),
    related: [{ span: first.actionSpan, message: "the first handler" }],
  };
}
