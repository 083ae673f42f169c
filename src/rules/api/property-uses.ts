import type { Condition } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import { type Callback, dependenciesOf, type Dependency } from "../../model/callback.ts";
import type { Id } from "../../model/id.ts";
import type { Span } from "../../text/source.ts";
import { registeredCallbacks } from "../registration.ts";

/** A property that a callback or handler reads or writes. */
export interface PropertyUse {
  readonly id: Id;
  readonly property: string;
  readonly span: Span;
  readonly when: Condition;
  readonly writes: boolean;
  readonly partial: boolean;
  /** The renderer compares it with the first layout when the page loads. */
  readonly isValidated: boolean;
  readonly isClientside: boolean;
}

function usesOf(
  dependencies: readonly Dependency[],
  when: Condition,
  isValidated: boolean,
  isClientside = false,
): PropertyUse[] {
  return dependencies.flatMap(({ id, property, propertySpan: span, role, partialPattern }) =>
    !property
      ? []
      : {
          id,
          property,
          span,
          when,
          writes: role === "output",
          partial: partialPattern !== false,
          isValidated,
          isClientside,
        },
  );
}

function usesOfCallback(callback: Callback): PropertyUse[] {
  const others = [...callback.extras.map(({ dependency }) => dependency), ...(callback.body?.setProps ?? [])];
  return [
    ...usesOf(dependenciesOf(callback), callback.when, true, callback.kind === "clientside"),
    ...usesOf(others, callback.when, false),
  ];
}

export function propertyUses(app: App): PropertyUse[] {
  const callbacks = new Set(registeredCallbacks(app).filter(({ origin }) => origin === "user"));
  return [
    ...[...callbacks].flatMap(usesOfCallback),
    ...app.relay.handlers.flatMap(({ outputs, states, when, body }) => [
      ...usesOf([...outputs, ...states], when, true),
      ...usesOf(body?.setProps ?? [], when, false),
    ]),
    ...app.scripts.idUses.flatMap(({ id, properties, callback }) =>
      properties.flatMap(({ name: property, span }) =>
        callback && callbacks.has(callback)
          ? {
              id,
              property,
              span,
              when: callback.when,
              writes: true,
              partial: false,
              isValidated: false,
              isClientside: false,
            }
          : [],
      ),
    ),
  ];
}
