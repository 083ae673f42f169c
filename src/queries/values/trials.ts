import { LIMITS } from "../../base/limits.ts";
import { type App, areComponentsKnown } from "../../model/app.ts";
import type { Behaviour } from "../../model/behaviour.ts";
import { type Dependency, takesList, type Callback, isCount } from "../../model/callback.ts";
import { matchIds } from "../../model/id-match.ts";
import { showId } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import type { Handler } from "../../model/relay.ts";
import type { Trial, Source } from "../../model/trial.ts";
import { NONE, type ValueSummary } from "../../model/value-summary.ts";
import { inputsOf } from "../firing/listeners.ts";
import { canChange, changesByItself, isAction } from "../firing/user-events.ts";
import { screensOf } from "../screens.ts";
import type { Writer } from "../writes.ts";
import { canRunBeside, UntouchedValues, firstCallOf } from "./first-call.ts";
import { storedKeys, ANY, withAllKeys, writesTo } from "./layout-values.ts";
import { type UserValue, userValuesOf } from "./user-values.ts";

/** A call that the app can make, and what leads to it. */
export interface Occurrence extends Trial {
  /** Such as "on its first call" or "when the user clears `city`". */
  readonly occasion: string;
  /** What the user has set. The rest is as it was built, or is all that its writers give. */
  readonly chosen: ReadonlySet<Source>;
  /** Of these, the trial has every key that is ever there. */
  readonly complete: ReadonlySet<Source>;
}

const NO_SOURCES: ReadonlySet<Source> = new Set();

const CONTENTS = ["options", "data", "rowData", "elements", "min", "max"];

function asGiven(dependency: Dependency, value: ValueSummary): ValueSummary {
  return takesList(dependency) ? { kind: "list", items: [], exact: false } : value;
}

/** The one component that a dependency names, or the first of those that one call makes. */
function controlOf(app: App, dependency: Dependency): Component | undefined {
  const [first, ...others] = screensOf(app).targetsOf(dependency);
  const isOne = dependency.partialPattern === false && others.every(({ span }) => span === first?.span);
  return isOne ? first : undefined;
}

function userValuesFor(app: App, dependency: Dependency): UserValue[] {
  const control = controlOf(app, dependency);
  const values = control ? userValuesOf(app, control, dependency.property ?? "") : [];
  return takesList(dependency) ? values.slice(0, 1) : values;
}

function completeStores(app: App, dependencies: readonly Dependency[]): Map<Source, ValueSummary> {
  return new Map(
    dependencies.flatMap((dependency) => {
      const control = takesList(dependency) || dependency.property !== "data" ? undefined : controlOf(app, dependency);
      const value = control?.type === "Store" && storedKeys(app, control);
      return value ? [[dependency, value] as const] : [];
    }),
  );
}

/** The calls that the user starts through one Input: first with all else untouched, and then with all else filled in. */
function* callsThrough(app: App, callback: Callback, input: Dependency, behaviour: Behaviour): Iterable<Occurrence> {
  const screens = screensOf(app);
  const control = controlOf(app, input);
  if (!control || canChange(control, input.property ?? "") !== "yes" || !canRunBeside(app, callback, control)) return;
  const [usual, ...others] = userValuesFor(app, input);
  const name = `\`${showId(input.id)}\``;
  const call = (rest: Trial["values"], own: UserValue | undefined, chosen: readonly Source[] = []): Occurrence => {
    // Only a click is known to have reached the one that is the trigger.
    const isClicked = own && takesList(input) && isCount(input.property);
    const value = isClicked
      ? ({ kind: "list", items: [own.value], exact: true } as const)
      : asGiven(input, own?.value ?? ANY);
    return {
      trigger: input,
      values: new Map([...rest, [input, value]]),
      occasion: `when the user ${own?.deed ?? "changes"} ${name}`,
      chosen: new Set([input, ...chosen]),
      complete: NO_SOURCES,
    };
  };
  const untouched = new UntouchedValues(app, callback, control).all(false);
  // There may be nothing to pick or click in it until another callback has had something to work on.
  const isFilledLater = control.type === "Graph" || CONTENTS.some((name) => writesTo(app, control, name).length > 0);
  if (!isFilledLater && changesByItself(screens, control, input.property ?? "") === "yes") yield call(untouched, usual);
  const fields = [...callback.inputs, ...callback.states].filter((each) => each !== input && !isAction(each.property));
  const entered = fields.flatMap((field) => {
    const [first] = userValuesFor(app, field);
    return first && field.property !== "relayoutData" ? [[field, asGiven(field, first.value)] as const] : [];
  });
  const otherClicks = [...untouched].filter(([source]) => typeof source === "object" && isCount(source.property));
  const filled = new Map([...otherClicks, ...entered]);
  const chosen = entered.map(([field]) => field);
  const worthTrying = (dependency: Dependency, values: readonly UserValue[]): UserValue[] => {
    const use = behaviour.uses.get(dependency);
    return values.filter(({ value }) => (value === NONE ? use?.needsValue : value.kind === "dict" ? use : use?.isKey));
  };
  for (const own of [usual, ...worthTrying(input, others)]) yield call(filled, own, chosen);
  for (const field of fields.filter(({ role }) => role === "state")) {
    for (const { value, deed } of worthTrying(field, userValuesFor(app, field).slice(1))) {
      const later = call(new Map([...filled, [field, value]]), usual, chosen);
      yield {
        ...later,
        occasion: `${later.occasion.replace("when the user", `when the user ${deed} \`${showId(field.id)}\` and then`)}`,
      };
    }
  }
}

function eventsFor(app: App, handler: Handler): Map<Source, ValueSummary> {
  const emitters = app.relay.emitters.filter(({ actionId }) =>
    app.relay.handlers.some((alias) => alias.body === handler.body && matchIds(alias.actionId, actionId) !== "no"),
  );
  const isWhole = areComponentsKnown(app) && !app.scripts.mentions("relay");
  const payload = (isWhole ? withAllKeys(emitters.map((emitter) => emitter.payload)) : undefined) ?? ANY;
  if (handler.api === 1) return new Map([[1, payload]]);
  const entries = new Map(EVENT_KEYS.map((key) => [key, key === "payload" ? payload : ANY]));
  return new Map([[0, { kind: "dict", entries, exact: true }]]);
}

/** Those of an event of dash-relay 2. */
const EVENT_KEYS = ["action", "bridge", "target", "source", "payload", "type", "details", "timestamp"];

/** Calls that the app can make of a function, each with as much as is known of its arguments. */
export function* occurrencesOf(app: App, writer: Writer, behaviour: Behaviour): Iterable<Occurrence> {
  const stores = completeStores(
    app,
    [...inputsOf(writer), ...writer.states].filter((each) => behaviour.uses.has(each)),
  );
  if (writer.kind !== "handler") {
    const first = firstCallOf(app, writer);
    if (first) yield { ...first, occasion: FIRST_CALL, chosen: NO_SOURCES, complete: NO_SOURCES };
    for (const input of writer.inputs.slice(0, LIMITS.trialChoices)) yield* callsThrough(app, writer, input, behaviour);
  }
  const isOwn = writer.kind !== "handler" || writer.api === 2;
  const values = new Map([...(isOwn ? stores : []), ...(writer.kind === "handler" ? eventsFor(app, writer) : [])]);
  yield { values, occasion: "whenever it gets there", chosen: NO_SOURCES, complete: new Set(values.keys()) };
}

export const FIRST_CALL = "on its first call";
