import { groupBy } from "../../base/grouping.ts";
import {
  ALWAYS,
  and,
  anyOf,
  barringExceptions,
  canMeet,
  type Condition,
  implies,
  isApproximate,
  NEVER,
  not,
  subjectsOf,
} from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import { type Callback, dependenciesOf, type Dependency } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { showId, type UnknownValue } from "../../model/id.ts";
import type { Component, Region } from "../../model/layout.ts";
import { isRequired } from "../../queries/firing/listeners.ts";
import { Firing, type Occasion } from "../../queries/firing/occasions.ts";
import { Presences } from "../../queries/presence.ts";
import { isRendered, screenName, type Screens, screensOf } from "../../queries/screens.ts";
import { spanKey } from "../../text/source.ts";
import type { Rule } from "../rule.ts";
import { listed, ROLE_NAMES } from "../wording.ts";
import { writtenCallbacks } from "./id-uses.ts";
import { unmountedInDispatchers } from "./unmounted-handlers.ts";

/** An occasion on which a callback runs without some of what it needs. */
interface Break {
  readonly callback: Callback;
  readonly occasion: Occasion;
  readonly when: Condition;
  readonly trigger: Component;
  readonly missing: Dependency;
  readonly home: Component;
  /** The layout or page that holds it is built without it, for a reason other than what a user does. */
  readonly isLeftOut: boolean;
  readonly proven: boolean;
}

export const unmountedDependency: Rule = {
  name: "unmounted-dependency",
  level: "warning",
  summary: "A callback that can fire while another of its ids is not on screen",
  weakenedBy: hiddenAnywhere,
  *checkApp(app): Iterable<Finding> {
    if (hiddenAnywhere(app)) return;
    const presences = new Presences(app);
    const firing = new Firing(app, presences);
    const callbacks = writtenCallbacks(app).filter(({ unreadArguments }) => unreadArguments.length === 0);
    const breaks = callbacks.flatMap((callback) => findBreak(screensOf(app), presences, firing, callback) ?? []);
    for (const group of groupBy(breaks, ({ callback }) => spanKey(callback.span)))
      yield report(app, presences, group.find(({ proven }) => proven) ?? group[0]);
    yield* unmountedInDispatchers(app, presences);
  },
};

/** A gap has a place, so its doubt stays there. */
function hiddenAnywhere(app: App): UnknownValue | undefined {
  const unreadParts = new Set(
    app.regions.filter(isRendered).flatMap((region) => region.unreadParts.map(({ unknown }) => unknown)),
  );
  return app.hiddenComponents.find((unknown) => !unreadParts.has(unknown));
}

function findBreak(screens: Screens, presences: Presences, firing: Firing, callback: Callback): Break | undefined {
  const anyInput = [...new Set(callback.inputs.map((input) => presences.of(input).surely))];
  const mayLack = (presence: Condition): boolean =>
    anyInput.some((when) => !isApproximate(when) && canMeet(when, not(presence)));
  const doubtful = dependenciesOf(callback).filter(
    (each) => isRequired(each) && mayLack(presences.of(each).surely) && mayLack(presences.of(each).possibly),
  );
  if (doubtful.length === 0) return undefined;
  const needs = groupBy(doubtful, (each) => presences.of(each).possibly).map(([first]) => first);
  // Then it does not matter how likely each occasion is.
  const neverWorks = needs.reduce((when, each) => and(when, presences.of(each).possibly), anyOf(anyInput)) === NEVER;
  let unproven: Break | undefined;
  for (const occasion of firing.occasionsOf(callback)) {
    for (const missing of needs) {
      const { components, possibly } = presences.of(missing);
      const lacking = and(occasion.when, not(possibly));
      if (lacking === NEVER || isApproximate(lacking)) continue;
      const when = barringExceptions(and(lacking, firing.stateAround(components, occasion)));
      const trigger = presences.of(occasion.input).components.find((each) => canMeet(when, screens.whenMounted(each)));
      const [home] = components;
      if (!trigger || !home || isApproximate(when)) continue;
      const present = [trigger, ...callback.outputs.flatMap((output) => presences.of(output).components)];
      const built = anyOf(components.map((each) => whenBuilt(screens, each)));
      const isLeftOut = !canMeet(when, built);
      // Each position of a setting is meant to work, but data may never be lacking.
      const needsData = isLeftOut && !subjectsOf(built).some(({ isSetting }) => isSetting);
      const isOpen = needsData || hasOtherId(screens, home, when) || mayMoveTogether(screens, present, components);
      const proven = neverWorks || (occasion.proven && !isOpen);
      const found = { callback, occasion, when, trigger, missing, home, isLeftOut, proven };
      if (proven) return found;
      unproven ??= found;
    }
  }
  return unproven;
}

/** That the data and settings are such that its layout or page has the component, or the container that it is put in. */
function whenBuilt(screens: Screens, component: Component): Condition {
  const hosts = screens.lineageOf(component.region).flatMap((region) => screens.hostsOf(region));
  const [outermost] = [component, ...hosts].filter(({ region }) => region.source.kind !== "output");
  return outermost?.when ?? ALWAYS;
}

/** The component is there, and only its id hangs on a value, which may never be such. */
function hasOtherId(screens: Screens, { instance, region }: Component, when: Condition): boolean {
  return region.components.some((other) => other.instance === instance && canMeet(when, screens.whenMounted(other)));
}

/** Two callbacks that render from one Input may always agree, though each leaves its branches open. */
function mayMoveTogether(screens: Screens, present: readonly Component[], needed: readonly Component[]): boolean {
  const around = (components: readonly Component[]): Set<Region> =>
    new Set([...new Set(components.map(({ region }) => region))].flatMap((region) => screens.lineageOf(region)));
  const writers = (regions: Set<Region>): Callback[] =>
    [...regions].flatMap(({ source }) =>
      source.kind === "output" && source.writer.kind !== "handler" ? [source.writer] : [],
    );
  const [left, right] = [writers(around(present)), writers(around(needed))];
  const sources = (from: Callback[], except: Callback[]): string[] =>
    from.filter((writer) => !except.includes(writer)).flatMap(({ inputs }) => inputs.map(({ id }) => showId(id)));
  const shared = new Set(sources(left, right));
  return sources(right, left).some((id) => shared.has(id));
}

function report(app: App, presences: Presences, found: Break): Finding {
  const { callback, occasion, when, trigger, missing, home, isLeftOut, proven } = found;
  const absent = dependenciesOf(callback).filter(
    (each) => isRequired(each) && presences.of(each).possibly === presences.of(missing).possibly,
  );
  const names = [...new Set(absent.map(({ id }) => showId(id)))];
  const subject = `${listed(names)} ${names.length > 1 ? "are" : "is"}`;
  const labels = subjectsOf(whenBuilt(screensOf(app), home)).map(({ label }) => label);
  const role = ROLE_NAMES[missing.role];
  const input = showId(occasion.input.id);
  return {
    span: missing.span,
    severity: proven ? "warning" : "hint",
    message: isLeftOut
      ? `\`${callback.name}\` can fire when ${subject} left out of ${screenName(home.region)}${labels.length > 0 ? `, depending on ${listed(labels)}` : ""}`
      : `\`${callback.name}\` can fire ${screenOf(screensOf(app), found, when)}, where ${subject} not on screen`,
    consequence: `${occasion.arrival ? "As soon as that is shown" : `When \`${input}\` changes there`}, the page throws "A nonexistent object was used in an \`${role}\`", and the callback does not run.`,
    help: helpFor(app, missing),
    names: [callback.name, ...names],
    related: [
      { span: callback.span, message: "in this callback" },
      { span: trigger.idSpan ?? trigger.span, message: `\`${input}\` is in ${screenName(trigger.region)}` },
      {
        span: home.idSpan ?? home.span,
        message: `\`${showId(missing.id)}\` is ${isLeftOut ? "built only under a condition" : `in ${screenName(home.region)}`}`,
      },
    ],
  };
}

/** Names a screen on which it breaks, by what stands where the missing component would. */
function screenOf(screens: Screens, { occasion, trigger, home }: Break, when: Condition): string {
  for (const [, { fillings }] of screens.overwrittenAround(home)) {
    const writer = fillings.find((filling) => implies(when, filling.when))?.write?.writer;
    if (writer) return `after \`${writer.name}\` has run`;
  }
  for (const region of screens.lineageOf(home.region)) {
    for (const host of screens.hostsOf(region)) {
      const hosted = and(when, screens.whenMounted(host));
      const { fillings } = screens.slotOf(region, host);
      const [shown] = fillings.find((filling) => canMeet(hosted, filling.when))?.regions ?? [];
      if (shown?.source.kind === "page" && shown !== region) return `on ${screenName(shown)}`;
      if (shown && shown !== region) return `beside ${screenName(shown)}`;
      if (shown?.source.kind === "output") return `on another branch of \`${shown.source.writer.name}\``;
      if (!shown && hosted !== NEVER)
        return `${occasion.arrival ? "on load, " : ""}before ${region.source.kind === "output" ? `\`${region.source.writer.name}\` has rendered` : "any page is shown"}`;
    }
  }
  return `in ${screenName(trigger.region)}`;
}

function helpFor(app: App, { role }: Dependency): string {
  if (role === "output") return "Split the callback, so that Outputs which come and go have one of their own.";
  const move = "keep the value in a `dcc.Store` that is always in the layout";
  return app.environment.dash.atLeast("3.1").holds
    ? `Pass \`allow_optional=True\` and handle \`None\`, or ${move}.`
    : `Split the callback, or ${move}. From Dash 3.1 there is \`allow_optional=True\`.`;
}
