import { addTo, groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { Dependency } from "../../model/callback.ts";
import { wildcardKeys } from "../../model/id.ts";
import { screensOf } from "../screens.ts";
import type { Writer } from "../writes.ts";
import { awaitedOutputsOf } from "./listeners.ts";
import { type Request, requestsOnAnswer } from "./requests.ts";
import { closesChain, type Event, firstRequests, roundsOf } from "./rounds.ts";

/** A call that an event brings. */
export interface Fire {
  readonly request: Request;
  /** Counts from 1. */
  readonly round: number;
  /** How often it can be made; `Infinity` when that depends on data. */
  readonly most: number;
}

export interface Cascade {
  /** In the order of their rounds. */
  readonly fires: readonly Fire[];
  /** Of those that go to the server. */
  readonly requests: { readonly least: number; readonly most: number };
}

/** A request, and how often the call that makes it can be made. */
type Demand = readonly [request: Request, times: number];

function hasMatch({ id }: Dependency): boolean {
  return wildcardKeys(id, "MATCH").length > 0;
}

/** For how many groups of components a MATCH callback is asked. */
function instancesOf(app: App, { writer, cause, call, after }: Request): number {
  const output = writer.outputs.find(hasMatch);
  if (!output) return 1;
  const comesFromOne = !after || after.writer.outputs.some(hasMatch);
  if (cause === "input" && comesFromOne && call.triggers.every(({ dependency }) => hasMatch(dependency))) return 1;
  const screens = screensOf(app);
  const components = screens.targetsOf(output);
  const isOpen = components.some(({ repeats, region }) => repeats || screens.accumulates(region));
  return isOpen || components.length === 0 ? Infinity : components.length;
}

function isAwaited({ cause, after, call }: Request): boolean {
  if (cause !== "input" || !after) return false;
  const property = call.triggers[0]?.dependency.property;
  const plain = awaitedOutputsOf(after.writer);
  const own = after.writer.outputs.filter((output) => output.property === property);
  return own.length > 0 && own.every((output) => plain.includes(output));
}

/** Dash merges the requests that a callback waits for, with those made before them. Each other may bring a call. */
function mostCalls(app: App, demands: readonly Demand[]): number {
  const largest = (some: readonly Demand[]): number =>
    Math.max(0, ...some.map(([request, times]) => times * instancesOf(app, request)));
  const before = new Set<Request | undefined>();
  for (const [{ after }] of demands.filter(([request]) => isAwaited(request)))
    for (let each = after; each && !before.has(each); each = each.after) before.add(each);
  if (before.size > 0) before.add(undefined);
  // What a component sets by itself comes later than the answer that it follows from.
  const apart = groupBy(demands, ([{ cause, after }]) =>
    cause === "component" ? cause : before.has(after) ? before : after,
  );
  return Math.max(
    1,
    apart.reduce((sum, some) => sum + largest(some), 0),
  );
}

/** The browser polls for a background callback's answer. */
function hasOpenCount(writer: Writer): boolean {
  if (writer.kind === "handler") return false;
  const background = writer.keywords.get("background")?.value;
  return writer.repeats || (background !== undefined && (background.kind !== "constant" || Boolean(background.value)));
}

/** All the calls that an event brings, and how many requests they take. */
export function cascadeOf(app: App, event: Event): Cascade {
  const page = event.kind === "load" ? event.page : undefined;
  const demands = new Map<Writer, Demand[]>();
  for (const request of firstRequests(app, event)) addTo(demands, request.writer, [request, 1]);
  const called = new Set<Writer>();
  const fires: Fire[] = [];
  let isOpen = app.hiddenWiring.length > 0;
  let round = 0;
  for (const requests of roundsOf(app, event)) {
    round++;
    const made = requests.map((request) => {
      const { writer } = request;
      const most = hasOpenCount(writer) ? Infinity : mostCalls(app, demands.get(writer) ?? []);
      demands.delete(writer);
      return { request, round, most };
    });
    for (const { request, most } of made) {
      const next = requestsOnAnswer(app, request, page, new Set()).filter((each) => !closesChain(each));
      // What a second call brings is not listed again.
      if (called.has(request.writer)) isOpen ||= next.length > 0;
      else for (const each of next) addTo(demands, each.writer, [each, most]);
      called.add(request.writer);
    }
    fires.push(...made);
  }
  const sent = fires.filter(({ request }) => request.writer.kind !== "clientside");
  // A second call may come in time to be merged with the first.
  const least = new Set(sent.flatMap(({ request }) => (request.certain ? [request.writer] : []))).size;
  return { fires, requests: { least, most: isOpen ? Infinity : sent.reduce((sum, { most }) => sum + most, 0) } };
}
