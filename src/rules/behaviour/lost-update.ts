import { cachedByObject } from "../../base/cached.ts";
import { groupBy } from "../../base/grouping.ts";
import { canMeet, meeting } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import type { Scenarios, WriteBack } from "../../model/behaviour.ts";
import type { Reading } from "../../model/call.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { matchIds } from "../../model/id-match.ts";
import { hasInitialCall, inputsOf, propertyKey } from "../../queries/firing/listeners.ts";
import type { Request } from "../../queries/firing/requests.ts";
import { type Event, roundsOf } from "../../queries/firing/rounds.ts";
import { screensOf } from "../../queries/screens.ts";
import type { Writer } from "../../queries/writes.ts";
import { sameSpan, type Span, spanKey } from "../../text/source.ts";
import { distinctPlaces } from "../places.ts";
import type { Rule } from "../rule.ts";
import { showTarget } from "../wiring/wording.ts";
import { listed } from "../wording.ts";
import { mayWriteBack } from "./whole-value-roundtrip.ts";

/** An event, and how to speak of it. */
interface Cause {
  readonly event: Event;
  readonly name: string;
  readonly span: Span | undefined;
}

/** A call that writes the property back whole. */
interface Rewrite extends WriteBack {
  readonly callback: Callback;
  readonly request: Request;
}

interface Race {
  readonly cause: Cause;
  /** The first two are proven to race with each other, and each of the others with the first. */
  readonly rewrites: readonly [Rewrite, Rewrite, ...Rewrite[]];
}

/** Further down a chain, the calls of one round are no longer sure to overlap in time. */
const MAX_ROUNDS = 3;

const LOAD: Cause = { event: { kind: "load" }, name: "the page's loading", span: undefined };

export const lostUpdate: Rule = {
  name: "lost-update",
  level: "warning",
  summary: "One event starts two callbacks that each write the same property back whole",
  *checkApp(app, { scenarios }): Iterable<Finding> {
    const writeBacks = app.callbacks
      .filter(mayWriteBack)
      .flatMap((callback) => (callback.body?.behaviour.writeBacks ?? []).map(({ state }) => ({ callback, state })));
    const firstRoundsOf = cachedByObject(({ event }: Cause) => firstRounds(app, event));
    for (const group of groupBy(writeBacks, ({ state }) => propertyKey(state))) {
      if (group.length < 2) continue;
      const states = new Map<Writer, Dependency>(group.map(({ callback, state }) => [callback, state]));
      for (const cause of commonCauses(app, states)) {
        const rewrites = firstRoundsOf(cause).map((round) => racing(app, rewritesIn(round, states, scenarios)));
        const [first, second, ...others] = rewrites.find(({ length }) => length > 0) ?? [];
        if (!first || !second) continue;
        yield report({ cause, rewrites: [first, second, ...others] });
        break;
      }
    }
  },
};

function firstRounds(app: App, event: Event): Request[][] {
  const rounds: Request[][] = [];
  for (const round of roundsOf(app, event)) if (rounds.push(round) === MAX_ROUNDS) break;
  return rounds;
}

/** The events that may start two of the callbacks, directly or through one other. */
function commonCauses(app: App, states: ReadonlyMap<Writer, Dependency>): Cause[] {
  const change = (input: Dependency): [unknown, Cause] => [
    propertyKey(input),
    {
      event: { kind: "change", id: input.id, property: input.property },
      name: `a change of \`${showTarget(input)}\``,
      span: input.span,
    },
  ];
  const found = [...states].flatMap(([callback, state]) => {
    const isOther = (input: Dependency): boolean => propertyKey(input) !== propertyKey(state);
    const writers = inputsOf(callback)
      .filter(isOther)
      .flatMap(({ id, property = "" }) => screensOf(app).slots.writes.to(id, property))
      .map(({ writer }) => writer)
      // What only shows the property's own value gives them nothing new to write.
      .filter((writer) => writer.kind === "handler" || writer.inputs.some(isOther));
    const causes = new Map([
      ...inputsOf(callback).map(change),
      ...writers.map((writer): [unknown, Cause] => [
        writer,
        { event: { kind: "answer", writer }, name: `\`${writer.name}\``, span: writer.span },
      ]),
      ...writers.flatMap((writer) => inputsOf(writer).filter(isOther).map(change)),
    ]);
    if (hasInitialCall(callback) === "yes") causes.set(LOAD, LOAD);
    return [...causes];
  });
  return groupBy(found, ([key]) => key).flatMap((group) => (group.length > 1 ? [group[0][1]] : []));
}

function rewritesIn(
  round: readonly Request[],
  states: ReadonlyMap<Writer, Dependency>,
  scenarios: Scenarios,
): Rewrite[] {
  return round.flatMap((request) => {
    const { writer: callback, call, cause, after } = request;
    const state = states.get(callback);
    if (!state || callback.kind === "handler" || cause === "render" || request.isGuessed) return [];
    const isOwnValue = ({ dependency }: Reading): boolean => propertyKey(dependency) === propertyKey(state);
    if (after?.call.triggers.some(isOwnValue)) return [];
    const trigger = call.triggers[0]?.dependency;
    const writeBack = scenarios.writeBacks(callback, trigger).find((each) => each.state === state);
    // A callback often holds back on load, by a test of what it is then given.
    const isOnLoad = [request, after, after?.after].some(
      (each) => each?.cause === "initial" || each?.cause === "component",
    );
    return writeBack && (!isOnLoad || (writeBack.always && request.certain))
      ? [{ ...writeBack, callback, request }]
      : [];
  });
}

/** The first that races with any other, and all that it races with. */
function racing(app: App, rewrites: readonly Rewrite[]): Rewrite[] {
  const byCallback = new Map(rewrites.map((each) => [each.callback, each]));
  const ordered = rewrites.length < 2 ? [] : app.callbacks.flatMap((callback) => byCallback.get(callback) ?? []);
  for (const [index, first] of ordered.entries()) {
    const others = ordered.slice(index + 1).filter((other) => races(app, first, other));
    if (others.length > 0) return [first, ...others];
  }
  return [];
}

function races(app: App, a: Rewrite, b: Rewrite): boolean {
  if (!(a.changes || b.changes) || meeting(a.callback.when, b.callback.when) === "never") return false;
  // Of two that set the same keys and no others, the later wins as it would in any order.
  if (a.keys && a.keys.join("\n") === b.keys?.join("\n")) return false;
  const areStartedTogether =
    a.request.after === b.request.after
      ? canMeet(a.request.when, b.request.when)
      : a.request.certain && b.request.certain;
  // Each may act on values that the other ignores.
  const isSelective = ({ callback, request }: Rewrite): boolean =>
    request.call.triggers.some(({ dependency }) => callback.body?.behaviour.comparedInputs.includes(dependency));
  return areStartedTogether && !(isSelective(a) && isSelective(b)) && !collide(a, b) && canBeShownTogether(app, a, b);
}

/** Dash rejects such a pair outright, which another rule reports. */
function collide(a: Rewrite, b: Rewrite): boolean {
  const sameInputs = a.callback.inputs.map(propertyKey).join() === b.callback.inputs.map(propertyKey).join();
  return a.output.allowDuplicate === b.output.allowDuplicate && (sameInputs || a.output.allowDuplicate === false);
}

function canBeShownTogether(app: App, a: Rewrite, b: Rewrite): boolean {
  const screens = screensOf(app);
  const [left = [], right = []] = [a, b].map(({ callback }) =>
    [...callback.inputs, ...callback.outputs].flatMap((dependency) => screens.targetsOf(dependency).slice(0, 1)),
  );
  return (
    matchIds(a.state.id, b.state.id) === "yes" &&
    left.every((one) => right.every((other) => screens.together(one, other) !== "never"))
  );
}

function report({ cause, rewrites }: Race): Finding {
  const [first, second] = rewrites;
  const target = showTarget(second.state);
  const names = rewrites.map(({ callback }) => callback.name).sort();
  const isOneFunction = rewrites.every(({ callback }) =>
    sameSpan(callback.body?.span ?? callback.span, first.callback.body?.span ?? first.callback.span),
  );
  const subject =
    new Set(names).size < names.length ? `${names.length} callbacks named ${listed(names)}` : listed(names);
  const places = rewrites.map(({ callback, state }) => ({
    span: state.span,
    message: `\`${callback.name}\` reads it here`,
  }));
  return {
    span: second.state.span,
    message: `${subject} ${names.length > 2 ? "all" : "both"} write \`${target}\` back whole, and ${cause.name} starts them together`,
    consequence: "Each reads the old value before any has answered, so the last answer undoes the others.",
    help: isOneFunction
      ? "Return a `Patch()` from it, or register it once with all those Inputs."
      : "Merge them into one callback, chain them (one's Output as the other's Input), or return a `Patch()` from each.",
    names: [target, first.callback.name, second.callback.name],
    aliases: [[target]],
    cause: rewrites.map(({ callback }) => spanKey(callback.span)).join(),
    related: distinctPlaces(
      [...places, ...(cause.span ? [{ span: cause.span, message: "this starts them" }] : [])],
      second.state.span,
    ),
  };
}
