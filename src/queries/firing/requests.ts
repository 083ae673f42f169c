import { cachedByObject } from "../../base/cached.ts";
import { addTo } from "../../base/grouping.ts";
import { ALWAYS, and, barringExceptions, canMeet, type Condition, implies, NEVER } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import { type Answer, type Call, callOnChange } from "../../model/call.ts";
import { type Callback, type Dependency, isClick } from "../../model/callback.ts";
import { matchIds } from "../../model/id-match.ts";
import type { Id } from "../../model/id.ts";
import type { Component, Page, Region } from "../../model/layout.ts";
import { isDispatcher } from "../../model/relay.ts";
import { screensOf } from "../screens.ts";
import type { Writer } from "../writes.ts";
import { hasInitialCall, isRequired, listenersOf, type Property, propertyKey } from "./listeners.ts";
import { RenderCalls } from "./render-calls.ts";
import { type Render, rendersOf, routerOf } from "./renders.ts";
import { changesOnMount, MOUNT_PROPERTIES } from "./user-events.ts";

/** A callback or handler that Dash has been asked to run. */
export interface Request {
  readonly writer: Writer;
  /** `mount`: a component set the Input by itself as it appeared. */
  readonly cause: "initial" | "mount" | "input" | "render" | "set_props" | "action";
  /** False when it is only not ruled out. */
  readonly certain: boolean;
  readonly call: Call;
  /** The results of the callbacks before it for which it is asked. */
  readonly when: Condition;
  /** The call whose answer brought it. */
  readonly after: Request | undefined;
}

/** What a request inherits from that which brings it. */
type Origin = Pick<Request, "certain" | "when" | "after">;

export const OUTSIDE: Origin = { certain: true, when: ALWAYS, after: undefined };

const NO_TRIGGER: Call = { triggers: [], readings: new Map() };

/** The callbacks with an Output in each region, and those with an Input that each render holds. */
const layoutCallbacksOf = cachedByObject((app: App) => {
  const byOutput = new Map<Region, Callback[]>();
  const byInput = new Map<Render, [Callback, RenderCalls][]>();
  for (const callback of app.callbacks) {
    const outputs = callback.outputs.flatMap((output) => screensOf(app).targetsOf(output));
    for (const region of new Set(outputs.map((each) => each.region))) addTo(byOutput, region, callback);
    const calls = new RenderCalls(app, callback);
    for (const render of calls.rendersAround(callback.inputs)) addTo(byInput, render, [callback, calls]);
  }
  return { byOutput, byInput };
});

/** A call whose Outputs are all off screen is dropped. */
function areOutputsShown(app: App, { outputs }: Writer, input: Dependency): Answer {
  const screens = screensOf(app);
  const [needed, present] = [outputs.flatMap((output) => screens.targetsOf(output)), screens.targetsOf(input)];
  if (outputs.length === 0) return "yes";
  if (needed.length === 0 || present.length === 0) return "unknown";
  if (screens.isMountedWhenever(needed, present)) return "yes";
  return canMeet(screens.whenAnyMounted(needed), screens.whenAnyMounted(present)) ? "unknown" : "no";
}

export function requestsOnChange(app: App, changed: Property, cause: Request["cause"], origin: Origin): Request[] {
  return listenersOf(app, changed).flatMap(({ callback, input, isCertain }) => {
    const isShown = areOutputsShown(app, callback, input);
    const certain = origin.certain && isCertain && isShown === "yes" && !callback.conditional;
    return isShown === "no" ? [] : [{ ...origin, writer: callback, cause, certain, call: callOnChange(input) }];
  });
}

/** `store` is the bridge's. An action that is not known may be any. */
export function requestsOnAction(app: App, store: Id, action: string | undefined, origin: Origin): Request[] {
  const handlers = app.relay.handlers.flatMap((writer): Request[] => {
    const match = writer.store ? matchIds(writer.store, store) : "maybe";
    const isNamed = action !== undefined && writer.action !== undefined;
    if (writer.dropped || match === "no" || (isNamed && writer.action !== action)) return [];
    return [
      { ...origin, writer, cause: "action", certain: origin.certain && isNamed && match === "yes", call: NO_TRIGGER },
    ];
  });
  const others = requestsOnChange(app, { id: store, property: "data" }, "action", origin);
  return [...handlers, ...others.filter(({ writer }) => writer.kind === "handler" || !isDispatcher(writer))];
}

/** What the user changes. A click on an emitter, or within one, sends its action too. */
export function requestsOnUse(app: App, changed: Property): Request[] {
  const used = isClick(changed) ? screensOf(app).targetsOf({ id: changed.id, partialPattern: false }) : [];
  const emitters = used.flatMap((component) => {
    const outwards = [component, ...rendersOf(app).holdersOf(component)];
    return outwards.flatMap((each) => app.relay.emitters.filter((emitter) => emitter.component === each)).slice(0, 1);
  });
  return [
    ...emitters.flatMap(({ store, action }) => (store ? requestsOnAction(app, store, action, OUTSIDE) : [])),
    ...requestsOnChange(app, changed, "input", OUTSIDE),
  ];
}

/** The initial calls for a region's Outputs, and what its components set by themselves as they appear. */
export function requestsOnMount(app: App, region: Region, origin: Origin): Request[] {
  const screens = screensOf(app);
  const isThere = ({ when, repeats }: Component): boolean => !repeats && implies(origin.when, barringExceptions(when));
  const initial = (layoutCallbacksOf(app).byOutput.get(region) ?? []).flatMap((writer): Request[] => {
    const answer = hasInitialCall(writer);
    const hasOutput = writer.outputs.some((output) =>
      screens.targetsOf(output).some((each) => each.region === region && isThere(each)),
    );
    const hasInputs = writer.inputs
      .filter(isRequired)
      .every((input) =>
        screens.targetsOf(input).some((each) => screens.lineageOf(region).includes(each.region) && isThere(each)),
      );
    const certain = origin.certain && answer === "yes" && hasOutput && hasInputs && !writer.conditional;
    return answer === "no" ? [] : [{ ...origin, writer, cause: "initial", certain, call: NO_TRIGGER }];
  });
  const changes = region.components.flatMap((component) =>
    MOUNT_PROPERTIES.flatMap((property) => {
      const { id } = component;
      const answer = changesOnMount(component, property);
      const certain = origin.certain && answer === "yes" && isThere(component);
      if (!id || answer === "no") return [];
      return requestsOnChange(app, { id, property }, "mount", { ...origin, certain, after: undefined });
    }),
  );
  return [...initial, ...changes];
}

export function requestsOnRender(app: App, render: Render, regions: readonly Region[], origin: Origin): Request[] {
  const listening = (layoutCallbacksOf(app).byInput.get(render) ?? []).flatMap(([writer, calls]): Request[] => {
    const found = calls
      .on(render)
      .filter(({ kind, component }) => kind === "removal" || render !== "page" || regions.includes(component.region));
    const call = found.find(({ fires }) => fires === "yes") ?? found[0];
    if (!call) return [];
    const { when, repeats } = call.component;
    const certain = origin.certain && call.fires === "yes" && !repeats && implies(origin.when, when);
    return [{ ...origin, writer, cause: "render", certain, call }];
  });
  return [...regions.flatMap((region) => requestsOnMount(app, region, origin)), ...listening];
}

/** What the answer to a call asks for. `page` is the one that the router shows; without it, it may be any. */
export function requestsOnAnswer(app: App, request: Request, page: Page | undefined, seen: Set<string>): Request[] {
  const { writer } = request;
  // Without an action, a dispatcher runs no handler.
  if (writer.kind !== "handler" && isDispatcher(writer)) return [];
  const requests = [...screensOf(app).slots.writes.of(writer).values()].flatMap((write) => {
    const { output, regions } = write;
    const isSetProps = output.className === "set_props";
    const isSure = writer.kind !== "clientside" && !isSetProps && implies(writer.when, barringExceptions(write.when));
    const origin = { certain: request.certain && isSure, when: and(request.when, write.when), after: request };
    const key = `${origin.certain} ${propertyKey(output)}`;
    if (write.when === NEVER) return [];
    const changes = seen.has(key) ? [] : requestsOnChange(app, output, isSetProps ? "set_props" : "input", origin);
    seen.add(key);
    return isSetProps || regions.length === 0
      ? changes
      : [...changes, ...requestsOnRender(app, write, regions, origin)];
  });
  if (writer !== routerOf(app)) return requests;
  const pages = app.regions.filter(({ source }) => source.kind === "page" && (!page || source.page === page));
  const origin = { certain: request.certain && pages.length === 1, when: request.when, after: request };
  return [...requests, ...requestsOnRender(app, "page", pages, origin)];
}
