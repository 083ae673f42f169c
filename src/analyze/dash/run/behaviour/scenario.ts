import type { Span } from "../../../../text/source.ts";
import type { Dependency } from "../../../../model/callback.ts";
import type { Scalar } from "../../../../model/id.ts";
import { builtinClass } from "../../../python/builtins/index.ts";
import type { Interpreter, Watcher } from "../../../python/interpreter.ts";
import { hashOf, makeDict } from "../../../python/values/dict.ts";
import { makeSequence } from "../../../python/values/sequence.ts";
import { concatenate } from "../../../python/values/text.ts";
import { Unknown } from "../../../python/values/unknown.ts";
import { Dict, Instance, NativeMethod, PyClass, Text, type Value } from "../../../python/values/value.ts";
import type { Source } from "../../../../model/trial.ts";

/** An id in the evaluator's values: the entries of a dict, or a string. */
export type IdValue = { readonly entries: readonly (readonly [string, Value])[] } | { readonly whole: Value };

/** An entry of `ctx.triggered`. */
export interface Trigger {
  readonly dependency: Dependency;
  readonly id: IdValue;
  readonly value: Value;
}

/** What is known about a run of a callback. */
export interface Scenario {
  /** Empty on an initial call. */
  readonly triggers?: readonly Trigger[];
  readonly arguments?: ReadonlyMap<Source, Value>;
  /** Takes the place of the log of operations. */
  readonly watcher?: Watcher;
}

export function fromContext(site: Span): Unknown {
  return new Unknown("comes from the callback context", site, { varies: true });
}

function valueOf(scalar: Scalar, site: Span): Value {
  if (scalar.kind === "constant") return scalar.value;
  if (scalar.kind === "unknown" && scalar.unknown instanceof Unknown) return scalar.unknown;
  if (scalar.kind === "text")
    return new Text(scalar.parts.filter((part) => typeof part === "string" || part instanceof Unknown));
  return fromContext(site);
}

/** The id of a component that the dependency names. `fill` gives the value under a key that has a wildcard. */
export function idValueOf({ id, span }: Dependency, fill: (key: string) => Value): IdValue {
  if (id.kind !== "dict") return { whole: valueOf(id, span) };
  const sorted = [...id.entries].sort(([a], [b]) => (a < b ? -1 : 1));
  return { entries: sorted.map(([key, part]) => [key, part.kind === "wildcard" ? fill(key) : valueOf(part, span)]) };
}

/** The run that a change of the Input starts. */
export function scenarioOnChange(dependency: Dependency, value: Value = fromContext(dependency.span)): Scenario {
  const unknown = (): Unknown => fromContext(dependency.span);
  return { triggers: [{ dependency, id: idValueOf(dependency, unknown), value }] };
}

/** The id as `ctx` gives it, and as it is spelt in a `prop_id`. */
function triggerId(vm: Interpreter, id: IdValue): [value: Value, text: Value[]] {
  if ("whole" in id) return [id.whole, [id.whole]];
  const { entries } = id;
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

/** What `ctx` holds on an initial call. Its list of triggers counts as false, and still has an item. */
function initialContext(vm: Interpreter): [string, Value][] {
  const isFalse = new Map([["__bool__", new NativeMethod(() => false)]]);
  const falsyList = new PyClass("FalsyList", [builtinClass(vm, "list")], isFalse);
  const inner = makeSequence(vm, "list", [makeDict(vm, Object.entries({ prop_id: ".", value: null }))]);
  return [
    ["triggered_id", null],
    ["triggered", Object.assign(new Instance(falsyList, vm.creation()), { inner })],
    ["triggered_prop_ids", makeDict(vm)],
  ];
}

/** What `ctx` holds in the scenario, by attribute. */
export function contextOf(vm: Interpreter, { triggers }: Scenario): [string, Value][] {
  if (!triggers?.length) return triggers ? initialContext(vm) : [];
  const events = triggers.map(({ dependency: { property = "", span }, id, value }) => {
    const [component, text] = triggerId(vm, id);
    return { component, value, propId: concatenate(vm, [...text, `.${property}`], span) };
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
