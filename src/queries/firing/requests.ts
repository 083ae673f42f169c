import { cachedByObject } from "../../base/cached.ts";
import { addTo, groupBy } from "../../base/grouping.ts";
import { ALWAYS, and, barringExceptions, canMeet, type Condition, implies, NEVER } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import { type Answer, type Call, callOnChange } from "../../model/call.ts";
import { type Callback, type Dependency, isClick, isCount } from "../../model/callback.ts";
import { matchIds } from "../../model/id-match.ts";
import type { Id } from "../../model/id.ts";
import { type Component, componentsIn, type Page, type Region } from "../../model/layout.ts";
import { type Emitter, isDispatcher } from "../../model/relay.ts";
import { screensOf } from "../screens.ts";
import type { Writer } from "../writes.ts";
import { hasInitialCall, isRequired, listenersOf, type Property, propertyKey } from "./listeners.ts";
import { RenderCalls } from "./render-calls.ts";
import { type Render, rendersOf, routerOf } from "./renders.ts";
import { changesAlongWith, changesOnMount, isLink, LOCATION_PROPERTIES, mountPropertiesOf } from "./user-events.ts";

/** A callback or handler that Dash has been asked to run. */
export interface Request {
  readonly writer: Writer;
  /** `component`: a component set the Input by itself, as it appeared or as another of its properties changed. */
  readonly cause: "initial" | "component" | "input" | "render" | "set_props" | "action";
  /** False when it is only not ruled out. */
  readonly certain: boolean;
  /** It rests on ids that only may match, here or further up. */
  readonly isGuessed?: boolean;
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
export const layoutCallbacksOf = cachedByObject((app: App) => {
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

const locationsOf = cachedByObject(({ regions }: App): Id[] =>
  componentsIn(regions).flatMap(({ type, id }) => (type === "Location" && id ? [id] : [])),
);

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
    const isGuessed = !isCertain || origin.after?.isGuessed;
    return isShown === "no"
      ? []
      : [{ ...origin, writer: callback, cause, certain, isGuessed, call: callOnChange(input) }];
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
  // A handler runs in its dispatcher's request, which is also made for an action that has none.
  const isListed = ({ writer }: Request): boolean =>
    handlers.length === 0 || writer.kind === "handler" || !isDispatcher(writer);
  return [...handlers, ...others.filter(isListed)];
}

/** The innermost emitter that a click on the component reaches. */
export function emitterAround(app: App, component: Component): Emitter | undefined {
  const outwards = [component, ...rendersOf(app).holdersOf(component)];
  return outwards.flatMap((each) => app.relay.emitters.filter((emitter) => emitter.component === each))[0];
}

/** What follows when components change properties of their own after this one has changed. */
function requestsOnFollowing(app: App, changed: Property, origin: Origin): Request[] {
  const screens = screensOf(app);
  const following = screens.targetsOf({ id: changed.id, partialPattern: false }).flatMap((component) => {
    const properties = changesAlongWith(component, changed.property);
    // All `Location`s show the one address.
    const ids = properties.length > 0 && component.type === "Location" ? locationsOf(app) : [changed.id];
    return ids.flatMap((id) => properties.map((property) => ({ id, property })));
  });
  return groupBy(following, propertyKey).flatMap(([each]) =>
    propertyKey(each) === propertyKey(changed)
      ? []
      : requestsOnChange(app, each, "component", { ...origin, certain: false }),
  );
}

/** What the user changes. A click also counts for the components around, sends an emitter's action, and follows a link. */
export function requestsOnUse(app: App, changed: Property): Request[] {
  // The id of a row is seldom known in full.
  const clicked = (isClick(changed) ? app.componentsById.find(changed.id) : []).flatMap(({ item }) =>
    item.id?.kind === "unknown" || item.region.source.kind === "validation" ? [] : [item],
  );
  const emitters = clicked.map((component) => emitterAround(app, component));
  const actions = groupBy(emitters, (each) => each && `${each.bridge} ${each.action}`).flatMap(([emitter], _, all) =>
    emitter?.store
      ? requestsOnAction(app, emitter.store, emitter.action, { ...OUTSIDE, certain: all.length === 1 })
      : [],
  );
  const stamps = isCount(changed.property) ? [{ ...changed, property: `${changed.property}_timestamp` }] : [];
  const holders = new Set(clicked.flatMap((each) => rendersOf(app).holdersOf(each)));
  const bubbled = [...holders].flatMap(({ id }) =>
    id ? ["n_clicks", "n_clicks_timestamp"].map((property) => ({ id, property })) : [],
  );
  const address = [...clicked, ...holders].some(isLink) ? locationsOf(app) : [];
  const navigated = address.flatMap((id) => LOCATION_PROPERTIES.map((property) => ({ id, property })));
  return [
    ...actions,
    ...[changed, ...stamps].flatMap((each) => requestsOnChange(app, each, "input", OUTSIDE)),
    ...[...bubbled, ...navigated].flatMap((each) =>
      requestsOnChange(app, each, "component", { ...OUTSIDE, certain: false }),
    ),
    ...requestsOnFollowing(app, changed, OUTSIDE),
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
    mountPropertiesOf(component).flatMap((property) => {
      const { id } = component;
      const answer = changesOnMount(component, property);
      const certain = origin.certain && answer === "yes" && isThere(component);
      if (!id || answer === "no") return [];
      return requestsOnChange(app, { id, property }, "component", { ...origin, certain, after: undefined });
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

/** What a callback sets beside its Outputs: through `running` and `progress`, or `set_props` in its JavaScript. */
function sideWritesOf(app: App, writer: Writer): Property[] {
  if (writer.kind === "handler") return [];
  const asset = writer.clientside?.kind === "function" ? app.scripts.functionOf(writer)?.span.file : undefined;
  const scripted = app.scripts.idUses.filter(
    ({ via, callback, span }) => via === "set_props" && (callback === writer || span.file === asset),
  );
  return [
    ...writer.extras.flatMap(({ dependency }) => (dependency.role === "output" ? [dependency] : [])),
    ...scripted.flatMap(({ id, properties }): Property[] =>
      properties.length > 0 ? properties.map(({ name }) => ({ id, property: name })) : [{ id, property: undefined }],
    ),
  ];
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
    const changes = seen.has(key)
      ? []
      : [
          ...requestsOnChange(app, output, isSetProps ? "set_props" : "input", origin),
          ...requestsOnFollowing(app, output, origin),
        ];
    seen.add(key);
    return isSetProps ? changes : [...changes, ...requestsOnRender(app, write, regions, origin)];
  });
  const possibly = { certain: false, when: request.when, after: request };
  requests.push(...sideWritesOf(app, writer).flatMap((each) => requestsOnChange(app, each, "set_props", possibly)));
  if (writer === routerOf(app)) {
    const pages = app.regions.filter(({ source }) => source.kind === "page" && (!page || source.page === page));
    const origin = { certain: request.certain && pages.length === 1, when: request.when, after: request };
    // The first page replaces none, so there is no call for a removal, which has no trigger.
    const isPossible = ({ cause, call }: Request): boolean => !page || cause !== "render" || call.triggers.length > 0;
    requests.push(...requestsOnRender(app, "page", pages, origin).filter(isPossible));
  }
  return possibleOn(app, page, requests);
}

/** Without the callbacks whose Outputs are all on other pages. */
export function possibleOn(app: App, page: Page | undefined, requests: Request[]): Request[] {
  return page ? requests.filter((each) => !isOnOtherPage(app, each.writer, page)) : requests;
}

function isOnOtherPage(app: App, { outputs }: Writer, page: Page): boolean {
  const screens = screensOf(app);
  const isAway = ({ region }: Component): boolean => {
    const pages = screens.pagesOf(region);
    return pages.length > 0 && !pages.includes(page);
  };
  const targets = outputs.map((output) => screens.targetsOf(output));
  return targets.length > 0 && targets.every((each) => each.length > 0 && each.every(isAway));
}
