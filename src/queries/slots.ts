import { cached, cachedByObject } from "../base/cached.ts";
import { ALWAYS, and, anyOf, type Condition, not, openCondition } from "../conditions/condition.ts";
import type { App } from "../model/app.ts";
import { idKey, plainString } from "../model/id.ts";
import type { Component, Region } from "../model/layout.ts";
import { PAGE_CONTENT_ID, type Write, type Writer, Writes } from "./writes.ts";

/** One thing that a property can hold: a page, or what a writer put there. */
export interface Filling {
  /** Missing for a page. */
  readonly write: Write | undefined;
  readonly regions: readonly Region[];
  /** When the property holds it, given that its component is mounted. */
  readonly when: Condition;
}

/** A property of a component, with all that it holds over time. */
export interface Slot {
  /** When it still holds what it was built with. */
  readonly untouched: Condition;
  readonly fillings: readonly Filling[];
  readonly byRegion: ReadonlyMap<Region, Filling>;
}

function slotWith(untouched: Condition, fillings: readonly Filling[]): Slot {
  const pairs = fillings.flatMap((filling) => filling.regions.map((region) => [region, filling] as const));
  return { untouched, fillings, byRegion: new Map(pairs) };
}

const STATIC_SLOT = slotWith(ALWAYS, []);

/** Conditions of which exactly one holds. They halve the range, so each is as short as the count's logarithm. */
function alternatives(count: number): Condition[] {
  if (count <= 1) return [ALWAYS];
  const half = alternatives(Math.ceil(count / 2));
  const question = openCondition();
  return half.flatMap((rest, index) =>
    2 * index + 1 < count ? [and(not(question), rest), and(question, rest)] : [rest],
  );
}

/** Turns "who wrote this property last?" into conditions, which combine with those of the source. */
export class Slots {
  readonly writes: Writes;
  private readonly pages: readonly Region[];
  private readonly slotsFor = cached(() => new Map<string, Slot>());
  private readonly runs = new Map<Writer, Condition>();
  private writerCount = 0;
  private readonly numberOf = cachedByObject<Writer, number>(() => this.writerCount++);
  private readonly choices = new Map<string, readonly Condition[]>();

  constructor(app: App) {
    this.writes = new Writes(app);
    this.pages = app.regions.filter(({ source }) => source.kind === "page");
  }

  of({ id }: Component, property: string): Slot {
    if (!id) return STATIC_SLOT;
    const slots = this.slotsFor(property);
    let slot = slots.get(idKey(id));
    if (!slot) {
      const pages = plainString(id) === PAGE_CONTENT_ID && property === "children" ? this.pages : [];
      const writes = this.writes.to(id, property);
      slots.set(idKey(id), (slot = writes.length + pages.length > 0 ? this.build(writes, pages) : STATIC_SLOT));
    }
    return slot;
  }

  /** When the writer has run. One question serves all its Outputs, since they are set together. */
  hasRun(writer: Writer): Condition {
    let run = this.runs.get(writer);
    if (!run) this.runs.set(writer, (run = and(openCondition(), writer.when)));
    return run;
  }

  private build(writes: readonly Write[], pages: readonly Region[]): Slot {
    const written = (write: Write): Condition => and(this.hasRun(write.writer), write.when);
    const filling = (write: Write, when: Condition): Filling => ({ write, regions: write.regions, when });
    const added = writes.filter((write) => write.keepsOld).map((write) => filling(write, written(write)));
    const replacing = writes.filter((write) => !write.keepsOld);
    const [only] = replacing;
    if (pages.length === 0 && replacing.length <= 1) {
      if (!only) return slotWith(ALWAYS, added);
      return slotWith(not(written(only)), [filling(only, written(only)), ...added]);
    }
    const [first = ALWAYS, ...last] = this.lastWriter(replacing, pages.length);
    const runs = replacing.filter((write) => !write.skips).map((write) => this.hasRun(write.writer));
    const untouched = and(first, not(anyOf(runs)));
    const fillings = [
      ...replacing.map((write) => filling(write, written(write))),
      ...pages.map((region) => ({
        write: undefined,
        regions: [region],
        when: region.source.kind === "page" ? region.source.page.when : ALWAYS,
      })),
    ].map((each, index) => ({ ...each, when: and(last[index] ?? ALWAYS, each.when) }));
    return slotWith(untouched, [...fillings, ...added]);
  }

  /** Properties that the same writers always set together have the same last writer. */
  private lastWriter(writes: readonly Write[], pageCount: number): readonly Condition[] {
    const count = 1 + writes.length + pageCount;
    if (pageCount > 0 || writes.some((write) => write.skips)) return alternatives(count);
    const key = writes.map(({ writer }) => this.numberOf(writer)).join();
    const choices = this.choices.get(key) ?? alternatives(count);
    this.choices.set(key, choices);
    return choices;
  }
}
