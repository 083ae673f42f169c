import {
  ALWAYS,
  and,
  canMeet,
  type Condition,
  effort,
  implies,
  isApproximate,
  NEVER,
  openCondition,
} from "../../conditions/condition.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import type { Arguments } from "./evaluate/arguments.ts";
import type { ArgumentProblem } from "./evaluate/binding.ts";
import { Frame, Scope } from "./evaluate/scope.ts";
import {
  CREDIT_PER_RUN,
  CREDIT_PER_STEP,
  LOW_CREDIT,
  MAX_BODY_STEPS,
  MAX_STARTUP_STEPS,
  MIN_ADRIFT_WORK,
} from "./limits.ts";
import { type Questions, Unknown } from "./values/unknown.ts";
import type { Creation, Instance, PyFunction, PyModule, Value } from "./values/value.ts";
import type { Codebase } from "./codebase.ts";

/** Lets a caller see what a run does. */
export interface Watcher {
  /** `==`, `in` and the like, as written; also a `case` with a value. */
  compared?(operator: string, left: Value, right: Value, site: Span): void;
  calledUnknown?(callee: Unknown, args: Arguments): void;
  /** An attribute or item is set or deleted, on any value. */
  stored?(holder: Value, key: Value, value: Value | undefined, site: Span): void;
  /** A function is called through a decorator that is not modelled. */
  passedOpaqueWrapper?(): void;
  returned?(frame: Frame): void;
  mismatched?(callee: PyFunction, problem: ArgumentProblem, args: Arguments): void;
}

export interface Raised {
  readonly when: Condition;
  readonly exception: Value;
  readonly span: Span;
}

const NO_CALLERS: readonly Span[] = [];

class Budget {
  /** The work done in modules that cannot build anything, and since when one is running. */
  dataWork = 0;
  dataSince: number | undefined = undefined;
  constructor(readonly start: number) {}
}

export function metered<Result>(action: () => Result): Result {
  const { credit } = effort;
  effort.credit = CREDIT_PER_RUN;
  try {
    return action();
  } finally {
    effort.credit = credit;
  }
}

/**
 * One Python process. It goes through the code once: an open condition narrows `path` for each branch
 * in turn, and what is written on a narrowed path keeps that condition. No state is ever copied.
 */
export class Interpreter {
  /** When the code now being evaluated runs; `NEVER` after a `return`, `raise`, `break` or `continue`. */
  path: Condition = ALWAYS;
  epoch = 0;
  repetition: object | undefined = undefined;
  private lastCreation: Creation | undefined = undefined;
  frame: Frame = new Frame(new Scope("module", undefined, this.creation()), undefined, undefined, undefined);
  /** The module whose top level is running. */
  module: PyModule | undefined = undefined;
  /** The names of the exceptions that enclosing `try` statements swallow. */
  catching: readonly string[] = [];
  /** Exceptions on their way to a handler. */
  raised: Raised[] = [];
  watcher: Watcher | undefined = undefined;
  steps = 0;
  /** Counts the work on choices, which a single step may do much of. */
  optionsSeen = 0;
  /** Of the present module or callback. */
  budget = new Budget(0);
  private stepsEver = 0;
  /** Libraries count what they build here, which keeps a long loop going. */
  progress = 0;
  /** Libraries count here whatever they build or are asked, which shows that a call works on more than data. */
  effects = 0;
  /** Loaded modules by path; modelled and external ones by name. */
  readonly modules = new Map<string, Value>();
  readonly escaped = new Set<Instance>();
  /** Code that was cut short or could not be found, and may have done anything. */
  readonly unreadCode: Unknown[] = [];
  /** Imports whose name is not fully known. */
  readonly computedImports: Unknown[] = [];
  readonly sharedQuestions = new Map<string, Questions>();
  /** Where each long string was written. */
  readonly literals = new Map<string | Value, Span>();
  /** What this run has read of the state that outlives it, and the last run to change each such thing. */
  reads = new Set<object | string>();
  readonly lastChanges = new Map<object | string, number>();
  private stepLimit = MAX_STARTUP_STEPS;
  private epochs = 0;
  private readonly lastEffect = { effects: 0, work: 0 };
  private readonly singletons = new Map<unknown, unknown>();

  constructor(
    readonly codebase: Codebase,
    /** The file that the process starts from, and beside which it looks for modules. */
    public entry: SourceFile,
    /** The entry is run as a script, not imported. */
    readonly isMain: boolean,
  ) {}

  /** The one object of that class in this process. Libraries keep their state this way. */
  singleton<State>(type: new (vm: Interpreter) => State): State {
    return (this.singletons.get(type) ?? this.addSingleton(type)) as State;
  }

  private addSingleton(type: new (vm: Interpreter) => unknown): unknown {
    this.outsideAnyRun(() => this.singletons.set(type, new type(this)));
    return this.singletons.get(type);
  }

  creation(): Creation {
    const last = this.lastCreation;
    if (last && last.path === this.path && last.epoch === this.epoch && last.repetition === this.repetition)
      return last;
    return (this.lastCreation = { path: this.path, epoch: this.epoch, repetition: this.repetition });
  }

  /** Whether the condition holds on the present path; `undefined` when that is open. */
  decide(condition: Condition): boolean | undefined {
    if (condition === ALWAYS || condition === this.path) return true;
    return canMeet(this.path, condition) && (implies(this.path, condition) || undefined);
  }

  /** Runs `action` on the part of the path where the condition holds, if there is any. */
  assuming(condition: Condition, action: () => void): void {
    const before = this.path;
    this.path = and(before, condition);
    if (this.path !== NEVER) action();
    this.path = before;
  }

  /** Notes a change, and says under what condition and how often it happens, as its holder sees it. */
  write(creation: Creation, what: object | string): { when: Condition; repeats: boolean } {
    if (creation.epoch === this.epoch) {
      return {
        when: creation.path === this.path ? ALWAYS : this.path,
        repeats: creation.repetition !== this.repetition,
      };
    }
    // A callback may have run any number of times before another one looks.
    this.lastChanges.set(what, this.epoch);
    return { when: openCondition(), repeats: true };
  }

  noteRead(creation: Creation, what: object | string): void {
    if (creation.epoch !== this.epoch) this.reads.add(what);
  }

  /** All that the process has done so far, in steps or their like. */
  get work(): number {
    return this.stepsEver + this.optionsSeen;
  }

  /** Whether the code has long built nothing, under conditions too tangled to report on. Detail is wasted there. */
  get isAdrift(): boolean {
    const { lastEffect, effects, work } = this;
    if (lastEffect.effects !== effects) {
      lastEffect.effects = effects;
      lastEffect.work = work;
    }
    const isTangled = isApproximate(this.path) || effort.credit < LOW_CREDIT;
    return isTangled && work - Math.max(lastEffect.work, this.budget.start) > MIN_ADRIFT_WORK;
  }

  /** Runs one module, callback or uncalled function on a budget of its own. */
  budgeted<Result>(action: () => Result): Result {
    const { budget } = this;
    this.budget = new Budget(this.work);
    try {
      return metered(action);
    } finally {
      this.budget = budget;
    }
  }

  /** Counts one step. False once the run has used up its steps. */
  step(): boolean {
    effort.credit += CREDIT_PER_STEP;
    this.stepsEver++;
    if (++this.steps < this.stepLimit) return true;
    if (this.steps === this.stepLimit) this.giveUp("takes too many steps to evaluate", this.frame.statement);
    return false;
  }

  /** Notes code that was not evaluated, and gives what stands for its result. */
  giveUp(reason: string, site: Span | undefined): Unknown {
    const unread = new Unknown(reason, site, { mayHoldComponents: true });
    this.unreadCode.push(unread);
    return unread;
  }

  unfollowed(site: Span | undefined): Unknown {
    return new Unknown("comes from code that could not be followed", site, { mayHoldComponents: true });
  }

  /** Whether an enclosing `try` swallows an exception of one of these names. */
  catches(...names: string[]): boolean {
    return this.catching.some((name) => name === "Exception" || name === "BaseException" || names.includes(name));
  }

  /** The calls that led here, innermost first, without those inside a library's model. */
  callers(frame: Frame | undefined = this.frame): readonly Span[] {
    if (!frame?.callee) return NO_CALLERS;
    if (frame.callers) return frame.callers;
    const { site, caller } = frame;
    const outer = caller ? this.callers(caller) : NO_CALLERS;
    return (frame.callers = site && !this.codebase.isModel(site.file) ? outer.toSpliced(0, 0, site) : outer);
  }

  /** The place itself; inside a library's model, the project's call that led there. */
  userSite(site: Span): Span {
    return this.codebase.isModel(site.file) ? (this.callers()[0] ?? site) : site;
  }

  /** Runs code that runs after start-up, perhaps many times, such as a callback's body. */
  later<Result>(when: Condition, action: () => Result): Result {
    const { path, epoch, repetition, catching, raised, watcher, steps, stepLimit, reads, module, frame } = this;
    Object.assign(this, {
      path: when,
      epoch: ++this.epochs,
      repetition: undefined,
      catching: [],
      raised: [],
      watcher: undefined,
    });
    Object.assign(this, { steps: 0, stepLimit: MAX_BODY_STEPS, reads: new Set(), module: undefined });
    try {
      return this.budgeted(action);
    } finally {
      Object.assign(this, {
        path,
        epoch,
        repetition,
        catching,
        raised,
        watcher,
        steps,
        stepLimit,
        reads,
        module,
        frame,
      });
    }
  }

  /** Makes what belongs to the whole process, whichever path or callback first asks for it. */
  outsideAnyRun(action: () => void): void {
    const { path, epoch, repetition, watcher } = this;
    Object.assign(this, { path: ALWAYS, epoch: 0, repetition: undefined, watcher: undefined });
    action();
    Object.assign(this, { path, epoch, repetition, watcher });
  }

  /** Runs a module's top level, which is start-up code even when a callback imports it. */
  importing(imported: PyModule, inside: Frame, action: () => void): void {
    const { epoch, raised, steps, stepLimit, module, frame } = this;
    const isModel = imported.file !== undefined && this.codebase.isModel(imported.file);
    Object.assign(this, {
      raised: [],
      stepLimit: MAX_STARTUP_STEPS,
      module: isModel ? undefined : imported,
      frame: inside,
    });
    this.outsideAnyRun(() => {
      this.budgeted(action);
    });
    Object.assign(this, { raised, steps: epoch > 0 ? steps : this.steps, stepLimit, module, frame });
  }

  /** Starts one more piece of start-up code afresh, whatever became of the last. */
  resume(): void {
    Object.assign(this, { path: ALWAYS, raised: [], steps: 0 });
  }
}
