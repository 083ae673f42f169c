import { cachedByObject } from "../../base/cached.ts";
import type { App } from "../../model/app.ts";
import type { Behaviour, Scenarios } from "../../model/behaviour.ts";
import type { Crash, Trial } from "../../model/trial.ts";
import type { ValueSummary } from "../../model/value-summary.ts";
import type { Span } from "../../text/source.ts";
import type { Writer } from "../writes.ts";
import { ANY } from "./layout-values.ts";
import { type Occurrence, occurrencesOf, FIRST_CALL } from "./trials.ts";

/** A call that the app can make, and in which its function raises. */
export interface FailedCall {
  readonly writer: Writer;
  readonly occurrence: Occurrence;
  readonly crash: Crash;
  /** The rule that speaks of it. */
  readonly cause: "none" | "key" | "type" | "context";
}

function holdsNone(value: ValueSummary | undefined): boolean {
  if (value?.kind === "dict") return [...value.entries.values()].some(holdsNone);
  if (value?.kind === "list" || value?.kind === "tuple") return value.items.some(holdsNone);
  return value?.kind === "constant" && value.value === null;
}

/** A run can fail only on a known value that the function does something with. */
function mayFail({ uses }: Behaviour, { trigger, values }: Trial): boolean {
  return [...uses].some(([source, { needsValue }]) => {
    const value = values.get(source);
    if (source === "trigger") return trigger !== undefined;
    return value !== undefined && value !== ANY && (needsValue || value.kind !== "constant" || value.value !== null);
  });
}

function causeOf({ source, type, lookUp, isCertain }: Crash, occurrence: Occurrence): FailedCall["cause"] | undefined {
  const { complete, trigger, values } = occurrence;
  const isMissingKey = lookUp !== undefined && !lookUp.isGivenKey;
  // Where every key is there at once, a way through the function need not be one that the app takes.
  if (complete.size > 0) return isMissingKey ? "key" : undefined;
  const value = values.get(source);
  // What an event lacks it lacks on every way to that place.
  if (!isCertain) return isMissingKey && occurrence.chosen.has(source) && value?.kind === "dict" ? "key" : undefined;
  if (type === "None") return (source === "trigger" ? trigger === null : holdsNone(value)) ? "none" : undefined;
  if (lookUp) return "key";
  if (source !== "trigger") return "type";
  return type === "str" ? "key" : "context";
}

function isTriable(writer: Writer): boolean {
  if (writer.kind === "handler") return !writer.dropped;
  return (
    !writer.rewritten &&
    writer.unreadArguments.length === 0 &&
    writer.via !== "library" &&
    !writer.keywords.has("on_error")
  );
}

function failedCallsOf(app: App, scenarios: Scenarios, writer: Writer): FailedCall[] {
  const behaviour = writer.body?.behaviour;
  if (!behaviour || behaviour.uses.size === 0 || !isTriable(writer)) return [];
  const byPlace = new Map<Span, FailedCall>();
  for (const occurrence of occurrencesOf(app, writer, behaviour)) {
    if (!mayFail(behaviour, occurrence)) continue;
    for (const crash of scenarios.outcomeOf(writer, occurrence)?.crashes ?? []) {
      const cause = causeOf(crash, occurrence);
      if (cause && !byPlace.has(crash.span)) byPlace.set(crash.span, { writer, occurrence, crash, cause });
    }
  }
  return [...byPlace.values()];
}

const failedCallsIn = cachedByObject((scenarios: Scenarios) =>
  cachedByObject((app: App) =>
    app.entry
      ? [...app.callbacks, ...app.relay.handlers].flatMap((writer) => failedCallsOf(app, scenarios, writer))
      : [],
  ),
);

/** For each place that raises, the first call that shows it. */
export function failedCalls(app: App, scenarios: Scenarios, cause: FailedCall["cause"]): FailedCall[] {
  return failedCallsIn(scenarios)(app).filter((call) => call.cause === cause);
}

/** Whether every visitor meets it, without doing anything but open the page. */
export function isProven(app: App, { writer, occurrence, crash }: FailedCall): boolean {
  const isSure = writer.kind !== "handler" && !writer.conditional && !writer.shared && app.hiddenWiring.length === 0;
  return isSure && crash.isCertain && occurrence.occasion === FIRST_CALL;
}
