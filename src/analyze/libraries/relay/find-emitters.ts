import type { Condition } from "../../../conditions/condition.ts";
import type { Component } from "../../../model/layout.ts";
import type { Emitter, RelayApi } from "../../../model/relay.ts";
import type { ValueSummary } from "../../../model/value-summary.ts";
import { summarize } from "../../dash/api/summarize.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { Unknown } from "../../python/values/unknown.ts";
import type { Instance, Value } from "../../python/values/value.ts";
import { ENCODING } from "./emitter-class.ts";
import { routesOf } from "./routes.ts";

const DEFAULT_BRIDGE = "data-relay-default-bridge";

/** An attribute of a component's Python object; `null` where it has none. */
type AttributeOf = (component: Component, name: string) => Value;

/** The nearest `data-relay-default-bridge`; `null` when there surely is none. */
function inheritedBridge(attributeOf: AttributeOf, component: Component, mayHaveOuter: boolean): Value {
  for (let holder: Component | undefined = component; holder; holder = holder.parent) {
    const bridge = attributeOf(holder, DEFAULT_BRIDGE);
    if (bridge !== null) return bridge;
    mayHaveOuter ||= holder.openProps;
  }
  return mayHaveOuter ? new Unknown("is named by an ancestor", component.span) : null;
}

function payloadIn(vm: Interpreter, encoded: Value, path: Condition): ValueSummary | undefined {
  const { name, operands: [payload] = [] } = (encoded instanceof Unknown && encoded.derivation) || {};
  return name === ENCODING && payload !== undefined ? summarize(vm, payload, path) : undefined;
}

/** What the script reads from one component's attributes. */
function emittersAt(
  vm: Interpreter,
  api: RelayApi,
  attributeOf: AttributeOf,
  component: Component,
  hasDefaults: boolean,
): Emitter[] {
  const span = component.props.get("data-relay-action")?.span ?? component.span;
  const events = (["data-relay-on", "data-relay-event"] as const).filter(
    (name) => (attributeOf(component, name) || null) !== null,
  );
  const isByHand = component.origin === "user" && !component.openProps;
  return optionsOf(vm, attributeOf(component, "data-relay-bridge"), component.when).flatMap((own) => {
    const bridge =
      own.value || inheritedBridge(attributeOf, component, hasDefaults && component.region.source.kind !== "layout");
    const routes = routesOf(vm, api, attributeOf(component, "data-relay-action"), bridge, own.when, span);
    return routes.flatMap(({ action, actionId, bridge: name, store, path }): Emitter[] => {
      if (actionId.kind === "constant" && actionId.value === null) return [];
      const defect =
        action?.trim() === ""
          ? "blank-action"
          : isByHand && events.length === 0
            ? "no-event"
            : bridge === null
              ? "no-bridge"
              : undefined;
      const eventAttribute = isByHand && events.length === 1 ? events[0] : undefined;
      return [
        {
          action,
          actionId,
          bridge: name,
          store: bridge === null ? undefined : store,
          span,
          when: path,
          component,
          payload: payloadIn(vm, attributeOf(component, "data-relay-payload"), path),
          defect,
          eventAttribute,
        },
      ];
    });
  });
}

export function findEmitters(vm: Interpreter, api: RelayApi, objects: ReadonlyMap<Component, Instance>): Emitter[] {
  const attributeOf: AttributeOf = (component, name) => objects.get(component)?.attributes.get(name) ?? null;
  const components = [...objects.keys()];
  const hasDefaults = components.some((component) => attributeOf(component, DEFAULT_BRIDGE) !== null);
  return components.flatMap((component) =>
    attributeOf(component, "data-relay-action") === null
      ? []
      : emittersAt(vm, api, attributeOf, component, hasDefaults),
  );
}
