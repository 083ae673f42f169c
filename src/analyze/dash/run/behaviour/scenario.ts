import type { Span } from "../../../../text/source.ts";
import type { Dependency } from "../../../../model/callback.ts";
import type { Id, Scalar } from "../../../../model/id.ts";
import { builtinClass } from "../../../python/builtins/index.ts";
import type { Interpreter } from "../../../python/interpreter.ts";
import { hashOf, makeDict } from "../../../python/values/dict.ts";
import { makeSequence } from "../../../python/values/sequence.ts";
import { concatenate } from "../../../python/values/text.ts";
import { Unknown } from "../../../python/values/unknown.ts";
import { Dict, Instance, PyClass, Text, type Value } from "../../../python/values/value.ts";

/** A run of a callback in which it is known what started it. */
export interface Scenario {
  readonly trigger: Dependency;
  /** The value of each component that the trigger names. Without it, they are unknown. */
  readonly values?: readonly Value[];
  /** Filled in by the run: the parts of the trigger's id that its wildcards stand for. */
  readonly wildcards: Unknown[];
}

function valueOf(scalar: Scalar, site: Span, wildcards: Unknown[]): Value {
  if (scalar.kind === "constant") return scalar.value;
  if (scalar.kind === "unknown" && scalar.unknown instanceof Unknown) return scalar.unknown;
  if (scalar.kind === "text")
    return new Text(scalar.parts.filter((part) => typeof part === "string" || part instanceof Unknown));
  const part = new Unknown("comes from the callback context", site, { varies: true });
  wildcards.push(part);
  return part;
}

/** The id as `ctx` gives it, and as it is spelt in a `prop_id`. */
function triggerId(vm: Interpreter, id: Id, site: Span, wildcards: Unknown[]): [value: Value, text: Value[]] {
  if (id.kind !== "dict") {
    const value = valueOf(id, site, wildcards);
    return [value, [value]];
  }
  const entries = [...id.entries]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, scalar]) => [key, valueOf(scalar, site, wildcards)] as const);
  const dict = makeDict(vm, entries);
  const withAttributes = new PyClass("AttributeDict", [builtinClass(vm, "dict")], new Map(), {
    missing: (_, self, name) => (self.inner instanceof Dict ? self.inner.entries.get(hashOf(name))?.value : undefined),
  });
  const value = Object.assign(new Instance(withAttributes, vm.creation()), { inner: dict });
  const literal = entries.flatMap(([key, part], index) => [
    `${index > 0 ? "," : ""}"${key}":`,
    typeof part === "object" && part ? part : JSON.stringify(part),
  ]);
  return [value, ["{", ...literal, "}"]];
}

/** What `ctx` holds in the scenario, by attribute. */
export function contextOf(vm: Interpreter, { trigger, values, wildcards }: Scenario): [string, Value][] {
  const { id, property, span } = trigger;
  const events = (values ?? [new Unknown("comes from the callback context", span, { varies: true })]).map((value) => {
    const [component, text] = triggerId(vm, id, span, wildcards);
    return { component, value, propId: concatenate(vm, [...text, `.${property ?? ""}`], span) };
  });
  return [
    ["triggered_id", events[0]?.component ?? null],
    [
      "triggered",
      makeSequence(
        vm,
        "list",
        events.map(({ propId, value }) =>
          makeDict(vm, [
            ["prop_id", propId],
            ["value", value],
          ]),
        ),
      ),
    ],
    [
      "triggered_prop_ids",
      makeDict(
        vm,
        events.map(({ propId, component }) => [propId, component]),
      ),
    ],
  ];
}
