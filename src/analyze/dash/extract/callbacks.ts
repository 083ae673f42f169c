import { ALWAYS, type Condition, NEVER, barringExceptions, implies } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Callback, Dependency, Grouping } from "../../../model/callback.ts";
import type { Registration } from "../api/registration.ts";

export type Mutable<Fields> = { -readonly [Name in keyof Fields]: Fields[Name] };

/** A callback that a library adds by itself, placed at the user's call. */
export function libraryCallback(
  name: string,
  span: Span,
  dependencies: readonly Dependency[],
  changes: Partial<Callback> = {},
): Mutable<Callback> {
  const having = (role: Dependency["role"]): Dependency[] =>
    dependencies.filter((dependency) => dependency.role === role);
  return {
    name,
    kind: "server",
    origin: "library",
    via: "library",
    span,
    callers: [],
    when: ALWAYS,
    conditional: false,
    repeats: false,
    shared: false,
    caught: false,
    rewritten: false,
    outputs: having("output"),
    inputs: having("input"),
    states: having("state"),
    extras: [],
    unreadArguments: [],
    outputShape: { kind: "unknown" },
    argumentShape: { kind: "unknown" },
    argumentCount: undefined,
    preventInitialCall: false,
    keywords: new Map(),
    faults: [],
    body: undefined,
    clientside: undefined,
    ...changes,
  };
}

function countOf(shape: Grouping): number | undefined {
  return shape.kind === "list" ? shape.items.length : shape.kind === "dict" ? shape.entries.size : undefined;
}

function nameOf({ name, target: { definition }, clientside }: Registration): string {
  if (name !== undefined) return name;
  if (clientside)
    return clientside.kind === "function" ? `${clientside.namespace ?? "?"}.${clientside.name ?? "?"}` : "clientside";
  return definition?.kind === "function" ? definition.name.name : definition ? "<lambda>" : "callback";
}

export interface Placement {
  readonly when: Condition;
  /** When the app itself exists, which is no condition on its callbacks. */
  readonly given: Condition;
  readonly shared: boolean;
  /** What `prevent_initial_call` is where the call does not say. */
  readonly preventInitialCall: Callback["preventInitialCall"];
}

/** The callback as the model has it, but for its body. */
export function callbackOf(registration: Registration, placement: Placement): Mutable<Callback> {
  const { signature, target, kind, origin, via, span, callers, repeats, caught, rewritten, clientside } = registration;
  const { outputs, inputs, states, extras, unreadArguments, outputShape, keywords } = signature;
  const { when, shared } = placement;
  const count = countOf(signature.argumentShape);
  const isOpen =
    !implies(barringExceptions(placement.given), barringExceptions(when)) ||
    barringExceptions(placement.given) === NEVER;
  return {
    ...{ name: nameOf(registration), kind, origin, via, span, callers, when, repeats, shared, caught, rewritten },
    ...{ outputs, inputs, states, extras, unreadArguments, outputShape, keywords, clientside },
    conditional: isOpen || shared || repeats || registration.phase !== undefined,
    argumentShape: signature.argumentShape,
    argumentCount: count === undefined ? undefined : count + Number(signature.takesProgress),
    preventInitialCall: signature.preventInitialCall ?? placement.preventInitialCall,
    faults: [
      ...signature.faults,
      ...(target.discarded ? [{ kind: "not-applied", span, next: target.discarded.next } as const] : []),
    ],
    body: undefined,
  };
}
