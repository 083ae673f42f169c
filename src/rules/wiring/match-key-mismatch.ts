import { nearMisses } from "../../base/near-miss.ts";
import type { App } from "../../model/app.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { type Id, wildcardKeys } from "../../model/id.ts";
import { spanKey } from "../../text/source.ts";
import { registeredCallbacks } from "../registration.ts";
import type { Rule } from "../rule.ts";
import { ROLE_NAMES } from "../wording.ts";
import { levelIn } from "./versions.ts";
import { CRASHES, registeredAt, rejected, showTarget } from "./wording.ts";

interface Mismatch extends Pick<Finding, "message" | "help" | "severity"> {
  readonly dependency: Dependency;
  /** The Output that it disagrees with. */
  readonly other: Dependency | undefined;
}

export const matchKeyMismatch: Rule = {
  name: "match-key-mismatch",
  level: "error",
  summary: "MATCH or ALLSMALLER keys that disagree, or ALLSMALLER in an Output",
  toleratesBrokenCode: true,
  *checkApp(app): Iterable<Finding> {
    const reported = new Set<string>();
    for (const callback of registeredCallbacks(app)) {
      const mismatch = smallerOutput(callback) ?? unevenOutputs(callback) ?? unboundKey(app, callback);
      if (!mismatch || reported.has(spanKey(callback.span))) continue;
      reported.add(spanKey(callback.span));
      const { dependency, other, ...wording } = mismatch;
      const crashes = callback.outputs.length === 0 && !app.environment.dash.atLeast("4.2").holds;
      yield {
        ...wording,
        span: dependency.span,
        consequence: crashes ? CRASHES : rejected(app),
        names: [callback.name, showTarget(dependency)],
        aliases: [[callback.name]],
        related: [
          ...(other ? [{ span: other.span, message: "this Output" }] : []),
          ...registeredAt(callback, dependency),
        ],
      };
    }
  },
};

/** True only when that is proven: an unknown may be a wildcard. */
function lacksMatch(id: Id, key: string): boolean {
  if (id.kind === "unknown") return id.unknown.unique;
  if (id.kind !== "dict") return true;
  const value = id.entries.get(key);
  if (!value) return !id.open;
  return value.kind === "wildcard" ? value.wildcard !== "MATCH" : value.kind !== "unknown" || value.unknown.unique;
}

function smallerOutput({ outputs }: Callback): Mismatch | undefined {
  const dependency = outputs.find(({ id }) => wildcardKeys(id, "ALLSMALLER").length > 0);
  if (!dependency) return undefined;
  return {
    dependency,
    other: undefined,
    message: `The Output \`${showTarget(dependency)}\` uses ALLSMALLER`,
    help: "An Output may use only MATCH and ALL.",
  };
}

function unevenOutputs({ outputs }: Callback): Mismatch | undefined {
  const holders = new Map(
    outputs.toReversed().flatMap((output) => wildcardKeys(output.id, "MATCH").map((key) => [key, output])),
  );
  for (const [key, other] of holders) {
    const dependency = outputs.find(({ id }) => lacksMatch(id, key));
    if (!dependency) continue;
    return {
      dependency,
      other,
      message: `The Output \`${showTarget(dependency)}\` lacks MATCH on \`${key}\`, which another Output has`,
      help: "All Outputs need MATCH on the same keys. Move this one to a callback of its own, or write it with `set_props`.",
    };
  }
  return undefined;
}

function unboundKey(app: App, { outputs, inputs, states, unreadArguments }: Callback): Mismatch | undefined {
  if (outputs.length === 0 && unreadArguments.length > 0) return undefined;
  const bound = outputs.flatMap(({ id }) => wildcardKeys(id, "MATCH"));
  for (const wildcard of ["ALLSMALLER", "MATCH"] as const) {
    for (const dependency of [...inputs, ...states]) {
      for (const key of wildcardKeys(dependency.id, wildcard)) {
        const other = outputs.find(({ id }) => lacksMatch(id, key));
        if (outputs.length > 0 && !other) continue;
        const isAllowedLater = wildcard === "MATCH" && bound.length === 0;
        // Before 2.17 the missing Output is the fault.
        const severity = isAllowedLater ? levelIn(app, { since: other ? undefined : "2.17", until: "4.2" }) : "error";
        if (!severity) continue;
        const subject = `The ${ROLE_NAMES[dependency.role]} \`${showTarget(dependency)}\` has ${wildcard} on \`${key}\``;
        const message = `${subject}, but no Output has MATCH on that key`;
        return { dependency, other, severity, message, help: unboundHelp(key, bound, isAllowedLater) };
      }
    }
  }
  return undefined;
}

function unboundHelp(key: string, bound: readonly string[], isAllowedLater: boolean): string {
  if (isAllowedLater)
    return "Use ALL and pick the trigger with `ctx.triggered_id`, or move to Dash 4.2, which allows this.";
  const [near] = nearMisses(key, bound);
  return near ? `Did you mean \`${near}\`?` : `Put MATCH on \`${key}\` in every Output, or use ALL here.`;
}
