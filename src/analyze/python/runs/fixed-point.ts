import { concatMap } from "../../../base/concat-map.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Condition } from "../../../conditions/condition.ts";
import { handOver, reachOf } from "../effects/reach.ts";
import type { Interpreter } from "../interpreter.ts";
import { escape } from "../values/escape.ts";
import { outlineOf } from "../values/outline.ts";
import { Unknown } from "../values/unknown.ts";
import { CodeUse } from "./code-use.ts";
import { areSameWrites } from "./same-writes.ts";
import { isScalar, type Value } from "../values/value.ts";
import { emptyPlacesFilledBy, type Place } from "./empty-places.ts";
import type { Holder } from "./holder.ts";
import { isolate, readsAffectedBy, type RunSummary } from "./isolate.ts";
import type { Logged } from "./journal.ts";
import type { Read } from "./reads.ts";
import { join, type SharedWrite } from "./shared-writes.ts";

/** A callback, handler or layout: code that runs after start-up, any number of times and in any order. */
interface Unit {
  readonly path: Condition;
  readonly callee: Value;
  readonly action: () => void;
  summary: RunSummary<void> | undefined;
  use: CodeUse;
  costlyRuns: number;
}

/** One variable, attribute, key or collection that runs write to. */
class SharedPlace {
  /** The outlines of what each unit has written. Plain data goes under no unit, since it does not matter who wrote it. */
  private readonly known = new Map<Unit | undefined, Set<string>>();
  private count = 0;
  private standIn: Unknown | undefined = undefined;
  pending: SharedWrite[] = [];

  /** Whether an unknown stands for any data in it. */
  get isOpen(): boolean {
    return this.standIn !== undefined;
  }

  /** Gives the unknown that stands for further values. */
  open(mayHoldComponents: boolean): Unknown {
    return (this.standIn = new Unknown("is changed while the app runs", undefined, {
      varies: true,
      mayHoldComponents,
    }));
  }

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
    const value = this.open(mayHoldComponents);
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

  /** `action` calls `callee`. It may be run several times, and the last counts. */
  add(path: Condition, callee: Value, action: () => void): void {
    this.units.push({ path, callee, action, summary: undefined, use: new CodeUse(), costlyRuns: 0 });
  }

  /** Afterwards the process holds all that the units write, register and build. */
  settle(): void {
    let due = this.units.filter(({ summary }) => !summary);
    if (due.length === 0) return;
    this.withdraw();
    this.openEmptyPlaces(due);
    const stale = new Set<Unit>();
    for (let round = 1; due.length > 0; round++) {
      for (const unit of due) if (this.run(unit).isOverBudget) unit.costlyRuns++;
      const writes = this.joinWrites(due, round > LIMITS.sharingRounds);
      const changed = new Set(concatMap(writes, readsAffectedBy));
      const gotCode = new Set(
        concatMap(
          writes.filter(({ value = null }) => mayBeCode(this.vm, value)),
          readsAffectedBy,
        ),
      );
      for (const unit of this.units) if (isStale(unit, changed, gotCode)) stale.add(unit);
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

  /** Taking them for filled from the start saves running their readers again. */
  private openEmptyPlaces(units: readonly Unit[]): void {
    for (const found of emptyPlacesFilledBy(
      this.vm,
      units.map(({ callee }) => callee),
    )) {
      const place = this.placeOf(found);
      if (place.isOpen) continue;
      const value = place.open(false);
      join({ holder: found.holder, name: found.name, key: value, value });
    }
  }

  private addsNothing(write: SharedWrite): boolean {
    const places = this.places.get(write.holder);
    const isOpen = [write.name, undefined].some((name) => places?.get(name)?.isOpen);
    if (!isOpen || write.value === undefined) return false;
    const { library, unreadValue } = reachOf(this.vm, [write.value]);
    return !library && !unreadValue;
  }

  private joinWrites(units: readonly Unit[], isLate: boolean): SharedWrite[] {
    const { vm } = this;
    const written = new Set<SharedPlace>();
    for (const unit of units) {
      for (const write of unit.summary?.writes ?? []) {
        if (this.addsNothing(write)) continue;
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

  private placeOf({ holder, name }: Place): SharedPlace {
    const byName = this.places.get(holder) ?? new Map<string | undefined, SharedPlace>();
    const place = byName.get(name) ?? new SharedPlace();
    this.places.set(holder, byName.set(name, place));
    return place;
  }
}

function mayBeCode(vm: Interpreter, value: Value): boolean {
  return reachOf(vm, [value]).library;
}

/** A unit that has gone over its budget twice has seen the data that all others write at first, and waits only for code. */
function isStale({ summary, costlyRuns }: Unit, changed: ReadonlySet<Read>, gotCode: ReadonlySet<Read>): boolean {
  if (!summary) return false;
  const { values, searched } = summary.reads;
  return intersects(values, costlyRuns < 2 ? changed : gotCode) || intersects(searched, gotCode);
}

function intersects(a: ReadonlySet<Read>, b: ReadonlySet<Read>): boolean {
  if (a.size > b.size) return intersects(b, a);
  for (const read of a) if (b.has(read)) return true;
  return false;
}
