import type { App } from "../../analyze/model/app.ts";
import type { WriteBack } from "../../analyze/model/behaviour.ts";
import type { Callback, Dependency } from "../../analyze/model/callback.ts";
import { matchIds } from "../../analyze/model/id-match.ts";
import { idKey } from "../../analyze/model/id.ts";
import type { Write, Writer, Writes } from "../../analyze/model/screens-writes.ts";
import { screensOf } from "../../analyze/model/screens.ts";
import { canMeet, meeting } from "../../base/condition.ts";
import type { Finding } from "../../base/diagnostic.ts";
import { groupBy } from "../../base/grouping.ts";
import type { Span } from "../../base/source.ts";
import type { Rule } from "../rule.ts";
import { showTarget } from "../wiring/wording.ts";
import { mayWriteBack } from "./whole-value-roundtrip.ts";

/** A callback that writes a property back whole when this Input starts it. */
interface Rewriter extends WriteBack {
  readonly callback: Callback;
  readonly input: Dependency;
}

interface Event {
  /** Equal for starts that come at the same time. */
  readonly key: unknown;
  readonly name: string;
  readonly span: Span;
  /** What sets the Input, where that is a callback. */
  readonly write?: Write;
}

type Start = Rewriter & { readonly event: Event };

export const lostUpdate: Rule = {
  name: "lost-update",
  level: "warning",
  summary: "One event starts two callbacks that each write the same property back whole",
  *checkApp(app): Iterable<Finding> {
    const writeBacks = app.callbacks
      .filter(mayWriteBack)
      .flatMap((callback) => (callback.body?.behaviour.writeBacks() ?? []).map(({ state }) => ({ callback, state })));
    const contested = groupBy(writeBacks, ({ state }) => keyOf(state)).filter((group) => group.length > 1);
    for (const group of contested) {
      const rewriters = group.flatMap(({ callback, state }) => rewritersOf(callback, state));
      const race = findRace(app, screensOf(app).slots.writes, rewriters);
      if (race) yield report(...race);
    }
  },
};

function keyOf({ id, property }: Dependency): string {
  return `${idKey(id)}.${property ?? ""}`;
}

function rewritersOf(callback: Callback, state: Dependency): Rewriter[] {
  return callback.inputs.flatMap((input) => {
    const writeBack = callback.body?.behaviour.writeBacks(input).find((other) => other.state === state);
    return writeBack ? [{ callback, input, ...writeBack }] : [];
  });
}

function eventsOf(app: App, writes: Writes, { callback, input, always }: Rewriter): Event[] {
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
  if (always && runsOnLoad && callback.inputs.every(isInFirstLayout))
    events.push({ key: "load", name: "the page's loading", span: callback.span });
  return events;
}

function findRace(app: App, writes: Writes, rewriters: readonly Rewriter[]): [Start, Start] | undefined {
  const starts = rewriters.flatMap((rewriter) =>
    eventsOf(app, writes, rewriter).map((event) => ({ ...rewriter, event })),
  );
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
  if ([a, b].every(({ callback, input }) => callback.body?.behaviour.isChoosyAbout(input))) return false;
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
    related: [
      { span: first.state.span, message: `\`${first.callback.name}\` reads it here` },
      { span: event.span, message: "this starts both" },
    ],
  };
}
