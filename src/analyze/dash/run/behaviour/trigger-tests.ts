import type { TriggerTest } from "../../../../model/behaviour.ts";
import type { Interpreter } from "../../../python/interpreter.ts";
import { optionsOf } from "../../../python/values/choice.ts";
import { Unknown } from "../../../python/values/unknown.ts";
import { Sequence, type Value } from "../../../python/values/value.ts";
import type { BodyRun } from "../bodies.ts";
import { idOptions } from "../../api/ids.ts";
import type { Comparison } from "./trace.ts";

/** A stage on the way from `ctx` to something that names the trigger. */
type Stage = TriggerTest["part"] | "event" | "pieces" | "prop-ids";

const SPLITTERS = new Set(["split", "rsplit", "partition", "rpartition"]);

function afterItem(stage: Stage | undefined, key: Value | undefined): Stage | undefined {
  if (stage === "events") return "event";
  if (stage === "event") return key === "prop_id" ? "prop-id" : undefined;
  if (stage === "pieces") return key === 0 ? "id" : key === -1 ? "property" : undefined;
  return stage === "id" && typeof key === "string" ? { key } : undefined;
}

function stageOf(value: Value | undefined, context: ReadonlyMap<string, Value>): Stage | undefined {
  if (!(value instanceof Unknown)) return undefined;
  if (value === context.get("triggered_id")) return "id";
  if (value === context.get("triggered")) return "events";
  if (value === context.get("triggered_prop_ids")) return "prop-ids";
  const { operation, name = "", operands: [first, second] = [] } = value.derivation ?? {};
  if (operation === "call") {
    if (!(first instanceof Unknown)) return undefined;
    if (first.external === "json.loads") return stageOf(second, context) === "id" ? "id" : undefined;
    const method = first.derivation?.operation === "attribute" ? first.derivation : undefined;
    const owner = stageOf(method?.operands[0], context);
    if (method?.name === "get") return value.derivation?.operands.length === 2 ? afterItem(owner, second) : undefined;
    return owner === "prop-id" && SPLITTERS.has(method?.name ?? "") && second === "." ? "pieces" : undefined;
  }
  const source = stageOf(first, context);
  // One pick from a list of like texts is such a text.
  if (operation === "element")
    return source === "events" ? "event" : source === "prop-id" || source === "id" ? source : undefined;
  if (operation === "attribute") return source === "id" ? { key: name } : undefined;
  return operation === "item" && name === "" ? afterItem(source, second) : undefined;
}

function testsIn(
  vm: Interpreter,
  { operator, sides, site, path }: Comparison,
  context: ReadonlyMap<string, Value>,
): TriggerTest[] {
  const isMembership = operator === "in" || operator === "not in";
  if (!isMembership && operator !== "==" && operator !== "!=") return [];
  return [0, 1].flatMap((index) => {
    const [own = null, other = null] = index === 0 ? sides : sides.toReversed();
    // `... if ctx.triggered else None` still names the trigger; a mix with other texts does not.
    const named = optionsOf(vm, own, path).filter(({ value }) => value !== null && value !== "");
    const stage = named.length === 1 ? stageOf(named[0]?.value, context) : undefined;
    const part = stage === "prop-ids" && isMembership && index === 1 ? "prop-id" : stage;
    if (
      part === undefined ||
      (part === "events" && typeof other !== "string") ||
      part === "event" ||
      part === "pieces" ||
      part === "prop-ids"
    )
      return [];
    const listed =
      isMembership && index === 0 ? (other instanceof Sequence ? other.items.map((item) => item.value) : []) : [other];
    const isSubstring = isMembership && index === 1 && stage !== "prop-ids";
    return listed
      .flatMap((value) => idOptions(vm, value, path, site))
      .map(({ id }) => ({ span: site, part, value: id, isSubstring }));
  });
}

export function triggerTestsOf(vm: Interpreter, { trace, invocation: { context } }: BodyRun): TriggerTest[] {
  return context.size === 0 ? [] : trace.comparisons.flatMap((comparison) => testsIn(vm, comparison, context));
}
