import type { Dependency, Grouping } from "../../../model/callback.ts";
import type { Handler, Registry } from "../../../model/relay.ts";
import type { Declaration, RegistryState } from "./state.ts";

const UNKNOWN: Grouping = { kind: "unknown" };

function shapeOf(dependencies: readonly Dependency[], isList: boolean): Grouping {
  const items = dependencies.map((dependency): Grouping => ({ kind: "leaf", dependency }));
  return isList ? { kind: "list", items } : (items[0] ?? UNKNOWN);
}

/** How a version of dash-relay calls a handler. */
export interface Convention extends Pick<Handler, "api" | "registry" | "dropped" | "argumentCount" | "returns"> {
  readonly argumentShape: Grouping;
  readonly outputShape: Grouping;
}

export function registryConvention({ outputs, states, takesMany }: RegistryState, registry: Registry): Convention {
  const shape = (stores: readonly Dependency[]): Grouping =>
    takesMany === undefined ? UNKNOWN : shapeOf(stores, takesMany);
  const argumentShape: Grouping = { kind: "list", items: [shape(states), UNKNOWN, UNKNOWN] };
  return {
    api: 1,
    registry,
    dropped: false,
    argumentCount: 3,
    returns: takesMany ? "sequence-or-none" : "anything",
    argumentShape,
    outputShape: shape(outputs),
  };
}

export function callbackConvention({ outputs, states, isOpen }: Declaration, dropped: boolean): Convention {
  const common = { api: 2, registry: undefined, dropped } as const;
  if (isOpen)
    return { ...common, argumentCount: undefined, returns: "anything", argumentShape: UNKNOWN, outputShape: UNKNOWN };
  const argumentShape: Grouping = { kind: "list", items: [UNKNOWN, ...states.map((state) => shapeOf([state], false))] };
  return {
    ...common,
    argumentCount: states.length + 1,
    returns: outputs.length > 1 ? "tuple" : "anything",
    argumentShape,
    outputShape: shapeOf(outputs, outputs.length > 1),
  };
}
