import { or } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import type { Id } from "../../model/id.ts";
import type { Page } from "../../model/layout.ts";
import type { Writer } from "../writes.ts";
import { awaitedOutputsOf, inputsOf, listenersOf, type Property, propertyKey } from "./listeners.ts";
import {
  OUTSIDE,
  possibleOn,
  type Request,
  requestsOnAction,
  requestsOnAnswer,
  requestsOnMount,
  requestsOnUse,
} from "./requests.ts";

/** What sets callbacks off. */
export type Event =
  | { readonly kind: "load"; readonly page?: Page }
  /** The user changes the property, or any of the component's if it is not known. */
  | ({ readonly kind: "change" } & Property)
  /** `store` is the bridge's. */
  | { readonly kind: "action"; readonly store: Id; readonly action: string | undefined }
  /** A callback or handler answers, whatever started it. */
  | { readonly kind: "answer"; readonly writer: Writer };

export function firstRequests(app: App, event: Event): Request[] {
  switch (event.kind) {
    case "load": {
      const layouts = app.regions.filter(({ source }) => source.kind === "layout");
      return possibleOn(
        app,
        event.page,
        layouts.flatMap((each) => requestsOnMount(app, each, OUTSIDE)),
      );
    }
    case "change":
      return requestsOnUse(app, event);
    case "action":
      return requestsOnAction(app, event.store, event.action, OUTSIDE);
    case "answer": {
      const call = { triggers: [], readings: new Map() };
      return requestsOnAnswer(app, { ...OUTSIDE, writer: event.writer, cause: "input", call }, undefined, new Set());
    }
  }
}

/** Whether the callback is further up its own chain, which `set_props` begins anew. */
export function closesChain(request: Request): boolean {
  for (let each = request; each.after && each.cause !== "set_props"; each = each.after)
    if (each.after.writer === request.writer) return true;
  return false;
}

/** Dash makes one call of the requests for a callback. A trigger takes the place of an initial call. */
function merged(earlier: Request | undefined, later: Request): Request {
  if (!earlier) return later;
  const isLaterBetter = earlier.cause === "initial" ? later.cause !== "initial" : later.certain && !earlier.certain;
  const [kept, other] = isLaterBetter ? [later, earlier] : [earlier, later];
  const added = other.call.triggers.filter(
    ({ dependency }) => !kept.call.triggers.some((each) => each.dependency === dependency),
  );
  return {
    ...kept,
    certain: kept.certain || (other.certain && other.cause !== "initial"),
    isGuessed: kept.isGuessed && other.isGuessed,
    when: or(kept.when, other.when),
    call: added.length > 0 ? { triggers: [...kept.call.triggers, ...added], readings: new Map() } : kept.call,
  };
}

/** The callbacks that wait, since one of `pending` may yet change an Input of theirs, directly or through others. */
function waitingFor(app: App, pending: Iterable<Writer>): Set<Writer> {
  const upstream = new Set(pending);
  const waiting = new Set<Writer>();
  for (const writer of upstream) {
    for (const output of awaitedOutputsOf(writer)) {
      for (const { callback, input } of listenersOf(app, output)) {
        if (input.property !== output.property) continue;
        upstream.add(callback);
        if (!awaitedOutputsOf(callback).some((own) => propertyKey(own) === propertyKey(input))) waiting.add(callback);
      }
    }
  }
  return waiting;
}

/** After the renderer's `getReadyCallbacks`. Of callbacks that wait for each other, the first goes ahead. */
function readyAmong(app: App, pending: ReadonlyMap<Writer, Request>): Request[] {
  const requests = [...pending.values()];
  const waiting = requests.length > 1 ? waitingFor(app, pending.keys()) : new Set();
  const ready = requests.filter(({ writer }) => !waiting.has(writer));
  return ready.length > 0 ? ready : requests.slice(0, 1);
}

/**
 * The calls that an event brings, round by round. Those of one round are sent together, so none sees another's answer.
 * A callback that runs a second time is listed again, but not followed further.
 */
export function* roundsOf(app: App, event: Event): Generator<Request[]> {
  const pending = new Map<Writer, Request>();
  const called = new Set<Writer>();
  /** The Outputs of the calls so far that may have been left as they were. */
  const doubtful = new Set<string>();
  const add = (requests: readonly Request[]): void => {
    for (const request of requests) {
      const mayClose = called.has(request.writer) || event.kind === "answer";
      if (!mayClose || !closesChain(request)) pending.set(request.writer, merged(pending.get(request.writer), request));
    }
  };
  // An initial call is dropped when it hangs only on Outputs that other initial calls did not update.
  const mayBeDropped = ({ cause, writer }: Request): boolean =>
    cause === "initial" &&
    inputsOf(writer).length > 0 &&
    inputsOf(writer).every((each) => doubtful.has(propertyKey(each)));

  add(firstRequests(app, event));
  while (pending.size > 0) {
    const round = readyAmong(app, pending).map((each) => (mayBeDropped(each) ? { ...each, certain: false } : each));
    yield round;
    const fresh = round.filter(({ writer }) => !called.has(writer));
    const changed = new Set<string>();
    for (const { writer } of round) {
      pending.delete(writer);
      called.add(writer);
      for (const output of awaitedOutputsOf(writer)) doubtful.add(propertyKey(output));
    }
    for (const request of fresh)
      add(requestsOnAnswer(app, request, event.kind === "load" ? event.page : undefined, changed));
  }
}
