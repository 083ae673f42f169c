import { groupBy } from "../../base/grouping.ts";
import { ALWAYS, and, anyOf, type Condition, NEVER, not, or } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import { idKey } from "../../model/id.ts";
import type { Component, Region } from "../../model/layout.ts";
import type { Presences } from "../presence.ts";
import { type Screens, screensOf } from "../screens.ts";
import type { Slot } from "../slots.ts";
import type { Write, Writer } from "../writes.ts";
import { hasInitialCall, isRequired, sourceProperty } from "./listeners.ts";
import { isSearched } from "./renders.ts";
import { changesByItself, isAction } from "./user-events.ts";

/** One way in which the renderer comes to run a callback. */
export interface Occasion {
  /** An Input that is on screen then. */
  readonly input: Dependency;
  /** The region whose insertion starts the callback; missing when the Input changes. */
  readonly arrival: Region | undefined;
  readonly when: Condition;
  /** It is known to happen, and not merely not ruled out. */
  readonly proven: boolean;
}

interface Chance {
  readonly proven: Condition;
  readonly possible: Condition;
}

const NO_CHANCE: Chance = { proven: NEVER, possible: NEVER };

/** How far a change is traced back through the callbacks that cause it. */
const MAX_CHAIN = 8;

/** On which screens the renderer runs a callback, whatever the event. */
export class Firing {
  private readonly screens: Screens;
  private readonly presences: Presences;
  private readonly changes = new Map<string, Chance>();
  private readonly settled = new Map<Slot, Condition>();

  constructor(app: App, presences: Presences) {
    this.screens = screensOf(app);
    this.presences = presences;
  }

  *occasionsOf(callback: Callback): Iterable<Occasion> {
    const queued = this.whenQueued(callback);
    yield* this.arrivals(callback, queued);
    for (const input of callback.inputs) {
      const { proven, possible } = this.changeOf(input, 0);
      yield { input, arrival: undefined, when: and(queued, proven), proven: true };
      if (possible !== proven) yield { input, arrival: undefined, when: and(queued, possible), proven: false };
    }
  }

  /**
   * What is known of the containers around `components` on an occasion. Those that have just arrived
   * hold what they were built with. The others have been filled, unless that waits for a click.
   */
  stateAround(components: readonly Component[], { arrival }: Occasion): Condition {
    let state = ALWAYS;
    for (const [host, slot] of this.containersOf(components)) {
      const holds = host.region === arrival ? slot.untouched : this.whenSettled(slot);
      state = and(state, or(not(this.screens.whenMounted(host)), holds));
    }
    return state;
  }

  private containersOf(components: readonly Component[]): (readonly [Component, Slot])[] {
    const { screens } = this;
    const regions = new Set(
      [...new Set(components.map(({ region }) => region))].flatMap((each) => screens.lineageOf(each)),
    );
    const hosts = [...regions].flatMap((region) =>
      screens.hostsOf(region).map((host) => [host, screens.slotOf(region, host)] as const),
    );
    const held = new Set([...components, ...hosts.map(([host]) => host)]);
    return [...hosts, ...[...held].flatMap((component) => screens.overwrittenAround(component))];
  }

  private whenSettled(slot: Slot): Condition {
    let when = this.settled.get(slot);
    if (!when) {
      const mayWait = slot.fillings.every(({ write }) => write && waitsForUser(write));
      when = anyOf([mayWait ? slot.untouched : NEVER, ...slot.fillings.map((filling) => filling.when)]);
      this.settled.set(slot, when);
    }
    return when;
  }

  /** A callback whose Outputs are all off screen is dropped. */
  private whenQueued(writer: Writer): Condition {
    const { outputs, when } = writer;
    return outputs.length === 0 ? when : and(when, anyOf(outputs.map((output) => this.presences.of(output).surely)));
  }

  /** New Outputs bring the initial call. New Inputs bring one too, if an Output was there before. */
  private *arrivals(callback: Callback, queued: Condition): Iterable<Occasion> {
    // The call waits for callbacks that write its Inputs, and they may render what it needs.
    if (callback.inputs.some((input) => this.writesTo(input).some(({ writer }) => writer !== callback))) return;
    const outputs = callback.outputs.flatMap((output) => this.presences.of(output).components);
    for (const arriving of hasInitialCall(callback) === "yes" ? groupBy(outputs, ({ region }) => region) : []) {
      const when = and(queued, this.screens.whenAnyMounted(arriving));
      for (const input of callback.inputs)
        yield { input, arrival: arriving[0].region, when: and(when, this.presences.of(input).surely), proven: true };
    }
    for (const input of callback.inputs) {
      for (const arriving of groupBy(this.presences.of(input).components, ({ region }) => region)) {
        const [{ region }] = arriving;
        if (region.source.kind === "layout" || isSearched(region, callback) === "no") continue;
        const around = new Set(this.screens.lineageOf(region).slice(1));
        const before = this.screens.whenAnyMounted(outputs.filter((output) => around.has(output.region)));
        yield {
          input,
          arrival: region,
          when: and(and(queued, before), this.screens.whenAnyMounted(arriving)),
          proven: true,
        };
      }
    }
  }

  private writesTo({ id, property }: Dependency): Write[] {
    return this.screens.slots.writes.to(id, sourceProperty(property) ?? "");
  }

  private changeOf(input: Dependency, depth: number): Chance {
    const key = `${input.property} ${idKey(input.id)}`;
    const known = this.changes.get(key);
    if (known || depth > MAX_CHAIN) return known ?? NO_CHANCE;
    // A cycle adds no way to start.
    this.changes.set(key, NO_CHANCE);
    const { components, surely } = this.presences.of(input);
    const chances = components.map((component) => {
      const verdict = changesByItself(this.screens, component, input.property ?? "");
      const when = this.screens.whenMounted(component);
      return { proven: verdict === "yes" ? when : NEVER, possible: verdict === "no" ? NEVER : when };
    });
    const { proven, possible } = either([
      ...chances,
      ...this.writesTo(input).map((write) => this.chanceOf(write, depth)),
    ]);
    const chance = { proven: and(surely, proven), possible: and(surely, possible) };
    this.changes.set(key, chance);
    return chance;
  }

  private chanceOf(write: Write, depth: number): Chance {
    const { writer } = write;
    if (writer.kind === "handler") return NO_CHANCE;
    const { proven, possible } = either(writer.inputs.map((input) => this.changeOf(input, depth + 1)));
    const needs = [...writer.outputs, ...writer.inputs, ...writer.states].filter(isRequired);
    const ran = and(and(this.whenQueued(writer), this.screens.slots.hasRun(writer)), write.when);
    const when = needs.reduce((all, each) => and(all, this.presences.of(each).possibly), ran);
    // A writer that can hold back may do so on just the screens in question, unless a click is all it asks for.
    const isSure = write.when === ALWAYS || writer.inputs.every(({ property }) => isAction(property));
    return { proven: isSure ? and(when, proven) : NEVER, possible: and(when, possible) };
  }
}

function waitsForUser({ writer, when }: Write): boolean {
  if (writer.kind === "handler") return true;
  const holdsBack = hasInitialCall(writer) === "no" || when !== ALWAYS;
  return holdsBack && writer.inputs.every(({ property }) => isAction(property));
}

function either(chances: readonly Chance[]): Chance {
  return {
    proven: anyOf(new Set(chances.map(({ proven }) => proven))),
    possible: anyOf(new Set(chances.map(({ possible }) => possible))),
  };
}
