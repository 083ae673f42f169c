import { addTo, groupBy } from "../../base/grouping.ts";
import { canMeet, meeting } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import type { WriteBack } from "../../model/behaviour.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { matchIds } from "../../model/id-match.ts";
import { idKey } from "../../model/id.ts";
import { screensOf } from "../../queries/screens.ts";
import type { Write, Writer, Writes } from "../../queries/writes.ts";
import type { Span } from "../../text/source.ts";
import type { Rule } from "../rule.ts";
import { showTarget } from "../wiring/wording.ts";
import { mayWriteBack } from "./whole-value-roundtrip.ts";

interface Event {
  /** Equal for starts that come at the same time. */
  readonly key: unknown;
  readonly name: string;
  readonly span: Span;
  /** What sets the Input, where that is a callback. */
  readonly write?: Write;
}

/** A callback that writes the property back whole on some run. */
interface Rewriter {
  readonly callback: Callback;
  readonly state: Dependency;
}

/** An event starts the callback through this Input, and it then writes the property back whole. */
interface Start extends WriteBack {
  readonly callback: Callback;
  readonly input: Dependency;
  readonly event: Event;
}

const LOAD = "load";

export const lostUpdate: Rule = {
  name: "lost-update",
  level: "warning",
  summary: "One event starts two callbacks that each write the same property back whole",
  *checkApp(app): Iterable<Finding> {
    const writeBacks = app.callbacks
      .filter(mayWriteBack)
      .flatMap((callback) => (callback.body?.behaviour.writeBacks() ?? []).map(({ state }) => ({ callback, state })));
    const contested = groupBy(writeBacks, ({ state }) => keyOf(state)).filter((group) => group.length > 1);
    for (const rewriters of contested) {
      const { writes } = screensOf(app).slots;
      const race = findRace(app, writes, startsOf(app, writes, rewriters));
      if (race) yield report(...race);
    }
  },
};

function keyOf({ id, property }: Dependency): string {
  return `${idKey(id)}.${property ?? ""}`;
}

/** What a function does for one Input takes another run of it, so an Input is left out unless it starts another such callback too. */
function startsOf(app: App, writes: Writes, rewriters: readonly Rewriter[]): Start[] {
  const triggers = rewriters.flatMap(({ callback, state }) =>
    callback.inputs.map((input) => ({ callback, state, input, events: eventsOf(app, writes, callback, input) })),
  );
  const started = new Map<unknown, Callback[]>();
  for (const { callback, events } of triggers) for (const { key } of events) addTo(started, key, callback);
  return triggers.flatMap(({ callback, state, input, events }) => {
    if (!events.some(({ key }) => started.get(key)?.some((other) => other !== callback))) return [];
    const writeBack = callback.body?.behaviour.writeBacks(input).find((other) => other.state === state);
    if (!writeBack) return [];
    return events
      .filter(({ key }) => key !== LOAD || writeBack.always)
      .map((event) => ({ ...writeBack, callback, input, event }));
  });
}

function eventsOf(app: App, writes: Writes, callback: Callback, input: Dependency): Event[] {
  const change = (source: Dependency, steps: number): Event => ({
    key: `${steps} ${keyOf(source)}`,
    name: `a change of \`${showTarget(source)}\``,
    span: source.span,
  });
  const events = [change(input, 0)];
  for (const write of writes.to(input.id, input.property ?? "")) {
    const { writer } = write;
    events.push({ key: writer, name: `\`${writer.name}\``, span: writer.span, write });
    if (writer.kind !== "handler" && write.when === writer.when)
      events.push(...writer.inputs.map((source) => change(source, 1)));
  }
  const runsOnLoad = callback.preventInitialCall === false || callback.preventInitialCall === "initial_duplicate";
  const isInFirstLayout = ({ id, property = "" }: Dependency): boolean =>
    writes.to(id, property).length === 0 &&
    app.componentsById.find(id).some(({ item }) => item.region.source.kind === "layout");
  if (runsOnLoad && callback.inputs.every(isInFirstLayout))
    events.push({ key: LOAD, name: "the page's loading", span: callback.span });
  return events;
}

function findRace(app: App, writes: Writes, starts: readonly Start[]): [Start, Start] | undefined {
  for (const together of groupBy(starts, ({ event }) => event.key)) {
    for (const [index, second] of together.entries()) {
      const first = together.slice(0, index).find((other) => races(app, writes, other, second));
      if (first) return [first, second];
    }
  }
  return undefined;
}

function races(app: App, writes: Writes, a: Start, b: Start): boolean {
  if (a.callback === b.callback || !(a.changes || b.changes) || meeting(a.callback.when, b.callback.when) === "never")
    return false;
  if (a.event.write && b.event.write && !canMeet(a.event.write.when, b.event.write.when)) return false;
  // Each may act on values that the other ignores.
  if ([a, b].every(({ callback, input }) => callback.body?.behaviour.comparesValueOf(input))) return false;
  return (
    !collide(a, b) &&
    canBeShownTogether(app, a, b) &&
    !leadsTo(writes, a.callback, b.callback) &&
    !leadsTo(writes, b.callback, a.callback)
  );
}

/** Dash rejects such a pair outright, which another rule reports. */
function collide(a: Start, b: Start): boolean {
  const sameInputs = a.callback.inputs.map(keyOf).join() === b.callback.inputs.map(keyOf).join();
  return a.output.allowDuplicate === b.output.allowDuplicate && (sameInputs || a.output.allowDuplicate === false);
}

function canBeShownTogether(app: App, a: Start, b: Start): boolean {
  const screens = screensOf(app);
  const [left = [], right = []] = [a, b].map(({ callback }) =>
    [...callback.inputs, ...callback.outputs].flatMap((dependency) => screens.targetsOf(dependency).slice(0, 1)),
  );
  return (
    matchIds(a.state.id, b.state.id) === "yes" &&
    left.every((one) => right.every((other) => screens.together(one, other) !== "never"))
  );
}

/** Dash holds a callback back while one that feeds its Inputs is running. */
function leadsTo(writes: Writes, from: Callback, to: Callback): boolean {
  const upstream = new Set<Writer>([to]);
  for (const writer of upstream) {
    for (const { id, property = "" } of writer.kind === "handler" ? [] : writer.inputs)
      for (const write of writes.to(id, property)) upstream.add(write.writer);
  }
  return upstream.has(from);
}

function report(first: Start, second: Start): Finding {
  const target = showTarget(second.state);
  const { event } = first;
  return {
    span: second.state.span,
    message: `\`${first.callback.name}\` and \`${second.callback.name}\` both write \`${target}\` back whole, and ${event.name} starts them together`,
    consequence: "Both read the old value before either has answered, so the later answer undoes the earlier one.",
    help: "Merge them into one callback, chain them (one's Output as the other's Input), or return a `Patch()` from each.",
    names: [target, first.callback.name, second.callback.name],
    aliases: [[target]],
    related: [
      { span: first.state.span, message: `\`${first.callback.name}\` reads it here` },
      { span: event.span, message: "this starts both" },
    ],
  };
}
