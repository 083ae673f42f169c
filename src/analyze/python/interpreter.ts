import { walk } from "./syntax/walk.ts";
import { LIMITS } from "../../base/limits.ts";
import { ALWAYS, and, canMeet, type Condition, implies, isApproximate, NEVER } from "../../conditions/condition.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import type { Codebase } from "./codebase.ts";
import type { Visit } from "./effects/repeated-calls.ts";
import type { Arguments } from "./evaluate/arguments.ts";
import type { ArgumentProblem } from "./evaluate/binding.ts";
import type { Operation } from "./evaluate/failures.ts";
import { Frame, Scope } from "./evaluate/scope.ts";
import { CodeUse } from "./runs/code-use.ts";
import type { Holder } from "./runs/holder.ts";
import { Journal } from "./runs/journal.ts";
import { Reads, type Read } from "./runs/reads.ts";
import { type SharedWrite, writesTo } from "./runs/shared-writes.ts";
import type { ExceptHandler } from "./syntax/nodes.ts";
import { nextUnknownKey, type Questions, Unknown } from "./values/unknown.ts";
import type { Creation, Instance, PyFunction, PyModule, Value } from "./values/value.ts";
import { cachedByObject } from "../../base/cached.ts";

/** Lets a caller see what a run does. */
export interface Watcher {
  /** `==`, `in` and the like, as written; also a `case` with a value. */
  compared?(operator: string, left: Value, right: Value, site: Span): void;
  /** Before the source does something with values, which may be choices. */
  applying?(operation: Operation): void;
  /** Before something is changed that outlives the run. */
  writingShared?(holder: Holder): void;
  caught?(raised: Raised, handler: ExceptHandler): void;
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

const ITEMS_PER_STEP = 64;
const NO_CALLERS: readonly Span[] = [];

/** What belongs to one run of code: start-up, a module's top level, or one call of a callback or layout function. */
type Run = Pick<
  Interpreter,
  | "path"
  | "epoch"
  | "repetition"
  | "frame"
  | "module"
  | "catching"
  | "raised"
  | "watcher"
  | "subject"
  | "steps"
  | "inexactSteps"
  | "mostInexactSteps"
  | "visits"
  | "effects"
  | "reads"
>;

const sizeOf = cachedByObject((node: PyFunction["node"]): number => {
  let size = 0;
  walk([node], () => void size++);
  return size;
});

function noWork(): Partial<Run> {
  return { steps: 0, inexactSteps: 0, mostInexactSteps: Infinity, visits: new Map(), effects: 0 };
}

/**
 * One Python process. It goes through the code once: an open condition narrows `path` for each branch
 * in turn, and what is written on a narrowed path keeps that condition.
 */
export class Interpreter {
  readonly journal = new Journal();
  /** When the code now being evaluated runs; `NEVER` after a `return`, `raise`, `break` or `continue`. */
  path: Condition = ALWAYS;
  /** 0 at start-up, and another number for each run of a callback or layout function. */
  epoch = 0;
  /** Identifies the innermost loop of unknown length. */
  repetition: object | undefined = undefined;
  private lastCreation: Creation | undefined = undefined;
  frame: Frame = new Frame(new Scope("module", undefined, this.creation()), undefined);
  /** The module whose top level is running. */
  module: PyModule | undefined = undefined;
  /** The names of the exceptions that enclosing `try` statements swallow. */
  catching: readonly string[] = [];
  /** Exceptions on their way to a handler. */
  raised: Raised[] = [];
  watcher: Watcher | undefined = undefined;
  /** The function that the run is about, which is followed whatever it does. */
  subject: PyFunction["node"] | undefined = undefined;
  /** The work of this run, in statements, calls and their like. */
  steps = 0;
  /** The steps that went into unknown data: those under an open condition, and calls of unknown code. */
  inexactSteps = 0;
  mostInexactSteps = Infinity;
  /** The functions in which this run has taken inexact steps. */
  visits = new Map<PyFunction["node"], Visit>();
  /** Libraries count here whatever they build or are asked, which shows that code works on more than data. */
  effects = 0;
  /** Libraries count what they build here, which keeps a long loop going. */
  progress = 0;
  /** Counts the calls that serve an app until it is stopped. */
  serverRuns = 0;
  /** What this run has read of the state that outlives it. */
  reads = new Reads();
  /** That of the callback or layout that is running. */
  unitUse = new CodeUse();
  /** What modules that were first imported after start-up have changed for good. */
  readonly lateWrites: SharedWrite[] = [];
  /** Imports give only the modules that start-up has run, and run none. */
  previewsImports = false;

  /** Loaded modules by path; modelled and external ones by name. */
  readonly modules = new Map<string, Value>();
  /** The modules of the modelled libraries, and their members. */
  readonly libraryValues = new Set<Value>();
  readonly escaped = new Set<Instance>();
  /** Code that was cut short or could not be found, and may have done anything. */
  readonly unreadCode: Unknown[] = [];
  /** Imports whose name is not fully known. */
  readonly computedImports: Unknown[] = [];
  readonly sharedQuestions = new Map<string, Questions>();
  /** Where each long string was written. */
  readonly literals = new Map<string | Value, Span>();

  private epochs = 0;
  private firstUnknownKey = 0;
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
    const { lastCreation: last, path, epoch, repetition } = this;
    const { checkpoint } = this.journal;
    if (last?.path === path && last.epoch === epoch && last.repetition === repetition && last.checkpoint === checkpoint)
      return last;
    return (this.lastCreation = { path, epoch, repetition, checkpoint });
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

  /** To be called before a change. Says under what condition and how often it happens, as its holder sees it. */
  write(holder: Holder): { when: Condition; repeats: boolean } {
    this.journal.save(holder);
    if (holder.creation.epoch !== this.epoch) this.watcher?.writingShared?.(holder);
    const { path, repetition } = holder.creation;
    return { when: path === this.path ? ALWAYS : this.path, repeats: repetition !== this.repetition };
  }

  get isStarted(): boolean {
    return this.epochs > 0;
  }

  /** Where to note what is done with the project's code now. */
  get codeUse(): CodeUse {
    return this.epoch > 0 ? this.unitUse : this.codebase.startup;
  }

  /** The steps on unknown data that this run may take before it starts to save on them. */
  get budget(): number {
    if (this.epoch === 0)
      return this.isMain && !isApproximate(this.path) ? LIMITS.inexactScriptSteps : LIMITS.inexactStartupSteps;
    // A long callback may take more, so that the work stays in step with the size of the source.
    return LIMITS.inexactBodySteps + (this.subject ? LIMITS.inexactStepsPerNode * sizeOf(this.subject) : 0);
  }

  get isOverBudget(): boolean {
    return this.inexactSteps > this.budget;
  }

  noteRead(creation: Creation, what: Read): void {
    if (creation.epoch !== this.epoch) this.reads.add(what);
  }

  /** Whether other runs than this one can meet the unknown. */
  isShared(value: Unknown): boolean {
    return this.epoch > 0 && value.lifetimeKey < this.firstUnknownKey;
  }

  /** Counts one step. False once the run has used up its steps. */
  step(): boolean {
    if (this.steps === Infinity) return false;
    const most = this.epoch > 0 ? LIMITS.bodySteps : LIMITS.startupSteps;
    if (++this.steps < most && this.inexactSteps <= this.mostInexactSteps) return true;
    this.steps = Infinity;
    this.giveUp("takes too many steps to evaluate", this.frame.statement);
    return false;
  }

  /** Counts going through the items of a collection. */
  countItems(count: number): void {
    this.steps += Math.floor(count / ITEMS_PER_STEP);
  }

  /** Notes code that was not evaluated, and gives what stands for its result. */
  giveUp(reason: string, site: Span | undefined): Unknown {
    const unread = new Unknown(reason, site, { mayHoldComponents: true });
    this.journal.append(this.unreadCode, unread);
    return unread;
  }

  unfollowed(site: Span | undefined): Unknown {
    return new Unknown("comes from code that could not be followed", site, { mayHoldComponents: true });
  }

  /** At start-up a path that raises stops the app, and so is no condition on what follows, unless the code expects it. */
  get outlivesRaising(): boolean {
    return this.epoch > 0 || this.catching.some((name) => name === "KeyError" || name === "IndexError");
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

  /** Runs `action` in the midst of another run, which then goes on as it was. */
  private interrupt<Result>(changes: Partial<Run>, action: () => Result): Result {
    const before = Object.fromEntries(Object.keys(changes).map((field) => [field, this[field as keyof Run]]));
    Object.assign(this, changes);
    try {
      return action();
    } finally {
      Object.assign(this, before);
    }
  }

  afterStartup<Result>(path: Condition, action: () => Result): Result {
    this.firstUnknownKey = nextUnknownKey();
    const context = { path, epoch: ++this.epochs, repetition: undefined, frame: this.frame, module: undefined };
    const records = { catching: [], raised: [], watcher: undefined, subject: undefined, reads: new Reads() };
    return this.interrupt({ ...context, ...records, ...noWork() }, action);
  }

  /** Makes what belongs to the whole process, whichever path or callback first asks for it. */
  outsideAnyRun<Result>(action: () => Result): Result {
    const { journal, epoch } = this;
    const checkpoint = journal.checkpoint && journal.open();
    // Whether a callback is the first to import a module must not show in its own counts.
    const counts = epoch > 0 ? noWork() : {};
    const result = this.interrupt(
      { path: ALWAYS, epoch: 0, repetition: undefined, watcher: undefined, ...counts },
      action,
    );
    if (!checkpoint) return result;
    if (epoch > 0) for (const [holder, before] of checkpoint.saved) this.lateWrites.push(...writesTo(holder, before));
    journal.keep(checkpoint);
    return result;
  }

  /** Runs a module's top level, which is start-up code even when a callback imports it. */
  importing(imported: PyModule, action: () => void): void {
    const isModel = imported.file !== undefined && this.codebase.isModel(imported.file);
    const frame = new Frame(imported.scope, this.frame);
    this.interrupt({ raised: [], module: isModel ? undefined : imported, frame }, action);
  }

  /** Starts one more piece of start-up code afresh, whatever became of the last. */
  resume(): void {
    Object.assign(this, { path: ALWAYS, raised: [], ...noWork() });
  }
}
