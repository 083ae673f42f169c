import { concatMap } from "../../../base/concat-map.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Condition } from "../../../conditions/condition.ts";
import { handOver } from "../effects/reach.ts";
import type { Interpreter } from "../interpreter.ts";
import { escape } from "../values/escape.ts";
import { outlineOf } from "../values/outline.ts";
import { Unknown } from "../values/unknown.ts";
import { isScalar } from "../values/value.ts";
import { CodeUse } from "./code-use.ts";
import { areSameWrites } from "./same-writes.ts";
import type { Holder } from "./holder.ts";
import { isolate, type Read, readsAffectedBy, type RunSummary } from "./isolate.ts";
import type { Logged } from "./journal.ts";
import { join, type SharedWrite } from "./shared-writes.ts";

/** A callback, handler or layout: code that runs after start-up, any number of times and in any order. */
interface Unit {
  readonly path: Condition;
  readonly action: () => void;
  summary: RunSummary<void> | undefined;
  use: CodeUse;
}

/** One variable, attribute, key or collection that runs write to. */
class SharedPlace {
  /** The outlines of what each unit has written. Plain data goes under no unit, since it does not matter who wrote it. */
  private readonly known = new Map<Unit | undefined, Set<string>>();
  private count = 0;
  private standIn: Unknown | undefined = undefined;
  pending: SharedWrite[] = [];

  /** Says whether the write is new. */
  offer(unit: Unit, write: SharedWrite): boolean {
    const { key, value = null } = write;
    const writer = isScalar(value) ? undefined : unit;
    const outlines = this.known.get(writer) ?? new Set<string>();
    const outline = `${outlineOf(key)} ${outlineOf(write.value)}`;
    if (outlines.has(outline)) return false;
    this.known.set(writer, outlines.add(outline));
    this.pending.push(write);
    return true;
  }

  /** The writes to join. Where they are too many, or come too late, one unknown stands for their values. */
  take(vm: Interpreter, isLate: boolean): SharedWrite[] {
    const pending = this.pending.splice(0);
    const valued = pending.filter(({ value }) => value !== undefined);
    const [first] = valued;
    this.count += valued.length;
    if (!first || (!isLate && this.count <= LIMITS.sharedValues)) return pending;
    const removals = pending.filter(({ value }) => value === undefined);
    const mayHoldComponents = handOver(
      vm,
      valued.map(({ value = null }) => value),
    );
    if (this.standIn && (this.standIn.mayHoldComponents || !mayHoldComponents)) return removals;
    const value = (this.standIn = new Unknown("is changed while the app runs", undefined, {
      varies: true,
      mayHoldComponents,
    }));
    return [...removals, { ...first, key: first.name === undefined ? value : first.key, value }];
  }
}

/**
 * Runs each unit in isolation, joins what they wrote into the heap, and runs the readers of that again, until nothing is
 * new. All units of a round see the same heap, so their order does not matter.
 */
export class FixedPoint {
  private readonly units: Unit[] = [];
  private readonly places = new Map<Holder, Map<string | undefined, SharedPlace>>();
  private published: readonly Logged[] = [];

  constructor(private readonly vm: Interpreter) {}

  /** `action` may be run several times, and the last counts. */
  add(path: Condition, action: () => void): void {
    this.units.push({ path, action, summary: undefined, use: new CodeUse() });
  }

  /** Afterwards the process holds all that the units write, register and build. */
  settle(): void {
    let due = this.units.filter(({ summary }) => !summary);
    if (due.length === 0) return;
    this.withdraw();
    const stale = new Set<Unit>();
    for (let round = 1; due.length > 0; round++) {
      for (const unit of due) this.run(unit);
      const changed = new Set(concatMap(this.joinWrites(due, round > LIMITS.sharingRounds), readsAffectedBy));
      for (const unit of this.units) if (unit.summary && intersects(unit.summary.reads, changed)) stale.add(unit);
      // The costly ones wait until the others have settled.
      const cheap = [...stale].filter(({ summary }) => !summary?.isOverBudget);
      due = cheap.length > 0 ? cheap : [...stale];
      for (const unit of due) stale.delete(unit);
    }
    this.publish();
  }

  /**
   * After an edit, runs the units that it affects again, on the settled heap. That gives what settling anew would, as
   * long as each writes what it did and `isAlike` holds. It says whether they do.
   */
  revise(isAffected: (use: CodeUse) => boolean, isAlike: (before: CodeUse, after: CodeUse) => boolean): boolean {
    const due = this.units.filter(({ use }) => isAffected(use));
    if (due.length === 0) return true;
    this.withdraw();
    for (const unit of due) {
      const { use, summary } = unit;
      unit.use = new CodeUse();
      const { writes } = this.run(unit);
      if (!isAlike(use, unit.use) || !areSameWrites(summary?.writes ?? [], writes)) return false;
    }
    this.publish();
    return true;
  }

  private run(unit: Unit): RunSummary<void> {
    const { vm } = this;
    vm.codebase.options.onRun?.();
    vm.unitUse = unit.use;
    unit.summary = isolate(vm, unit.path, unit.action);
    vm.unitUse = new CodeUse();
    return unit.summary;
  }

  private withdraw(): void {
    for (const change of this.published.toReversed()) change.undo();
  }

  private publish(): void {
    this.published = concatMap(this.units, ({ summary }) => summary?.logged ?? []);
    for (const change of this.published) change.redo();
  }

  private joinWrites(units: readonly Unit[], isLate: boolean): SharedWrite[] {
    const { vm } = this;
    const written = new Set<SharedPlace>();
    for (const unit of units) {
      for (const write of unit.summary?.writes ?? []) {
        const place = this.placeOf(write);
        if (place.offer(unit, write)) written.add(place);
        // It may differ from the earlier one deeper down than its outline goes.
        else escape(vm, [write.value ?? null]);
      }
    }
    const writes = concatMap(written, (place) => place.take(vm, isLate));
    for (const write of writes) join(write);
    return [...writes, ...vm.lateWrites.splice(0)];
  }

  private placeOf({ holder, name }: SharedWrite): SharedPlace {
    const byName = this.places.get(holder) ?? new Map<string | undefined, SharedPlace>();
    const place = byName.get(name) ?? new SharedPlace();
    this.places.set(holder, byName.set(name, place));
    return place;
  }
}

function intersects(a: ReadonlySet<Read>, b: ReadonlySet<Read>): boolean {
  if (a.size > b.size) return intersects(b, a);
  for (const read of a) if (b.has(read)) return true;
  return false;
}
