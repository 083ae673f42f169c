import { cachedByObject } from "../../base/cached.ts";
import type { App } from "../../model/app.ts";
import type { Answer } from "../../model/call.ts";
import { type Callback, type Dependency, takesList } from "../../model/callback.ts";
import { IdIndex } from "../../model/id-index.ts";
import { type Id, idKey } from "../../model/id.ts";
import { lookAlike, type Writer } from "../writes.ts";

/** A property of the components that have an id. */
export interface Property {
  readonly id: Id;
  readonly property: string | undefined;
}

/** An Input that a change of some property reaches. */
export interface Listener {
  readonly callback: Callback;
  readonly input: Dependency;
  /** The ids and properties are known to match. */
  readonly isCertain: boolean;
}

export function propertyKey({ id, property }: Property): string {
  return `${idKey(id)}.${property ?? "?"}`;
}

/** The property whose writing changes this one: a store stamps each new `data`. */
export function sourceProperty(property: string | undefined): string | undefined {
  return property === "modified_timestamp" ? "data" : property;
}

const inputsIn = cachedByObject(({ callbacks }: App) => {
  const inputs = new IdIndex<readonly [Callback, Dependency]>();
  for (const callback of callbacks) for (const input of callback.inputs) inputs.add(input.id, [callback, input]);
  return inputs;
});

export function listenersOf(app: App, { id, property }: Property): Listener[] {
  return inputsIn(app)
    .find(id)
    .flatMap(({ item: [callback, input], match }) => {
      const isSame = input.property === property || sourceProperty(input.property) === property;
      const isKnown = property !== undefined && input.property !== undefined;
      const isCertain = isKnown && (match === "yes" || lookAlike(id, input.id));
      return isSame || !isKnown ? [{ callback, input, isCertain }] : [];
    });
}

export function inputsOf(writer: Writer): readonly Dependency[] {
  return writer.kind === "handler" ? [] : writer.inputs;
}

/** Whether Dash calls it when one of its Outputs appears. */
export function hasInitialCall(writer: Writer): Answer {
  if (writer.kind === "handler" || writer.preventInitialCall === true) return "no";
  return writer.preventInitialCall === "unknown" ? "unknown" : "yes";
}

/**
 * The Outputs for which other callbacks wait. `allow_duplicate`, which dash-relay 2 always sets, adds a hash to the
 * property, so that the renderer no longer sees the link.
 */
export function awaitedOutputsOf(writer: Writer): Dependency[] {
  if (writer.kind === "handler" && writer.api === 2) return [];
  return writer.outputs.filter(({ allowDuplicate }) => allowDuplicate !== true);
}

/** Whether the renderer throws when no component has the id. */
export function isRequired(dependency: Dependency): boolean {
  const { allowOptional, partialPattern, repeats } = dependency;
  return !takesList(dependency) && !repeats && allowOptional === false && partialPattern === false;
}
