import { nearMisses } from "../../base/near-miss.ts";
import type { Condition } from "../../conditions/condition.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { type JsonKind, unencodablePart, jsonKindsOf } from "../../model/json.ts";
import type { EmitterSetting } from "../../model/relay.ts";
import { judgeOptions, type PlainSummary } from "../../model/value-summary.ts";
import type { Rule } from "../rule.ts";
import { showValue, showPath } from "../values/wording.ts";
import { usesRelay } from "./scope.ts";

type Wording = Pick<Finding, "message" | "help"> & { readonly exception: string };

export const invalidEmitter: Rule = {
  name: "invalid-emitter",
  level: "error",
  summary: "An emitter that dash-relay rejects",
  *checkApp(app): Iterable<Finding> {
    if (!usesRelay(app)) return;
    for (const setting of app.relay.emitterSettings) {
      const found = judgeOptions(setting.value, setting.when, (value, when) => judge(setting, value, when));
      if (!found) continue;
      const { exception, partial, ...wording } = found;
      yield {
        ...wording,
        span: setting.span,
        severity: partial ? "warning" : "error",
        consequence: `dash-relay raises \`${exception}\` when it builds the emitter.`,
        names: [setting.name],
      };
    }
  },
};

const KEYWORDS = ["action", "bridge", "target", "payload", "source", "on", "prevent_default"];

/** What 2.x takes, beside `None`. */
const KINDS: ReadonlyMap<string, { readonly kinds: readonly JsonKind[]; readonly shown: string }> = new Map([
  ["payload", { kinds: ["object"], shown: "a dict" }],
  ["target", { kinds: ["string", "number", "object"], shown: "a string, a whole number or a dict" }],
]);

function judge(
  { api, name }: EmitterSetting,
  value: PlainSummary,
  when: Condition,
): (Wording & { readonly partial?: boolean }) | undefined {
  if (!KEYWORDS.includes(name)) {
    const [near] = nearMisses(name, KEYWORDS);
    const help = near ? `Did you mean \`${near}\`?` : `It takes ${KEYWORDS.map((known) => `\`${known}\``).join(", ")}.`;
    return { message: `An emitter has no keyword \`${name}\``, help, exception: "TypeError" };
  }
  const wanted = api === 2 ? KINDS.get(name) : undefined;
  if (!wanted && (api === 2 || !["payload", "target", "source"].includes(name))) return undefined;
  const unencodable = unencodablePart(value, when, "json");
  const isFraction = value.kind === "constant" && typeof value.value === "number" && !Number.isInteger(value.value);
  const fits = jsonKindsOf(value)?.some((kind) => kind === "null" || wanted?.kinds.includes(kind)) ?? true;
  if (wanted && (!fits || isFraction || unencodable?.path.length === 0))
    return {
      message: `The emitter's \`${name}\` is ${showValue(value)}`,
      help: `Give it ${wanted.shown}.`,
      exception: "TypeError",
    };
  if (!unencodable) return undefined;
  return {
    message: `The emitter's \`${name}${showPath(unencodable.path)}\` is ${showValue(unencodable.value)}, which is not JSON`,
    help: "Turn it into lists, dicts, strings and numbers.",
    exception: "ValueError",
    partial: unencodable.partial,
  };
}
