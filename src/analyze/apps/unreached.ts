import { posix } from "node:path";
import { ALWAYS, and, type Condition, not, openCondition } from "../../conditions/condition.ts";
import type { Callback } from "../../model/callback.ts";
import type { Failure } from "../../model/diagnostic.ts";
import { type SourceFile, type Span, spanKey } from "../../text/source.ts";
import { dashOf } from "../dash/api/process.ts";
import type { Registration } from "../dash/api/registration.ts";
import { AppBuilder } from "../dash/extract/app-builder.ts";
import { addCallback, writerOf } from "../dash/extract/extract-apps.ts";
import type { Codebase } from "../python/codebase.ts";
import { importFile } from "../python/imports/import.ts";
import { Interpreter } from "../python/interpreter.ts";
import type { Definition } from "./builders.ts";
import { hasCallbacks, registersCallback } from "./clues.ts";
import { guarded } from "./launch.ts";
import { callUncalled, uncalledParts } from "./uncalled.ts";
import { lastNameOf } from "../python/syntax/accessors.ts";
import { FixedPoint } from "../python/runs/fixed-point.ts";

/** A registration that no entry reaches. */
export interface UnreachedCallback {
  readonly registration: Registration;
  /** The function or class that had to be called for it; missing when importing its file was enough. */
  readonly uncalled: Span | undefined;
  /** Where the app that it names is built. */
  readonly app: Span | undefined;
}

export interface UnreachedFile {
  readonly appBuilder: AppBuilder;
  readonly unreachedCallbacks: ReadonlyMap<Callback, UnreachedCallback>;
}

/** One process for many files, since they mostly import the same modules. */
class UnreachedProcess {
  readonly vm: Interpreter;
  private readonly found: (UnreachedCallback & { readonly when: Condition })[] = [];
  private readonly targets = new Set<Registration["target"]>();
  private readonly seen = new Map<readonly Registration[], number>();

  constructor(
    codebase: Codebase,
    first: SourceFile,
    private readonly known: ReadonlySet<string>,
  ) {
    this.vm = new Interpreter(codebase, first, false);
  }

  private take(uncalled: Span | undefined, when: Condition): void {
    const dash = dashOf(this.vm);
    const lists = [{ registrations: dash.registrations, span: undefined }, ...dash.apps];
    for (const { registrations, span } of [...lists, { registrations: dash.waiting, span: undefined }]) {
      for (const registration of registrations.slice(this.seen.get(registrations))) {
        if (registrations === dash.waiting && this.targets.has(registration.target)) continue;
        this.targets.add(registration.target);
        if (!this.known.has(spanKey(registration.span)) && registration.origin === "user")
          this.found.push({
            registration,
            uncalled: registration.callers.length > 0 ? uncalled : undefined,
            app: span,
            when: registration.callers.length > 0 ? when : ALWAYS,
          });
      }
      this.seen.set(registrations, registrations.length);
    }
  }

  import(file: SourceFile): void {
    this.vm.entry = file;
    this.vm.resume();
    importFile(this.vm, file.path, this.vm.codebase.finder.nameOf(file.path), undefined);
    this.take(undefined, ALWAYS);
  }

  /** Nothing says that two such functions are used together, so each gets a branch of its own. */
  callAll(file: SourceFile): void {
    const { codebase } = this.vm;
    let rest = ALWAYS;
    for (const definition of definitionsIn(codebase, file)) {
      if (uncalledParts(codebase, definition, registersCallback).length === 0) continue;
      this.import(file);
      callUncalled(this.vm, definition, registersCallback);
      const chosen = openCondition();
      this.take(definition.kind === "function" ? definition.header : definition.name, and(rest, chosen));
      rest = and(rest, not(chosen));
    }
  }

  extract(): UnreachedFile[] {
    const files = new Map<
      SourceFile,
      { appBuilder: AppBuilder; unreachedCallbacks: Map<Callback, UnreachedCallback> }
    >();
    this.vm.resume();
    for (const unreached of this.found) {
      const { registration, when } = unreached;
      const { file } = registration.span;
      const group = files.get(file) ?? {
        appBuilder: new AppBuilder(this.vm, undefined, registration.span, () => ALWAYS),
        unreachedCallbacks: new Map<Callback, UnreachedCallback>(),
      };
      files.set(file, group);
      const preventInitialCall = registration.via === "global" ? false : "unknown";
      const writer = writerOf(registration, {
        when: and(registration.path, when),
        given: when,
        shared: false,
        preventInitialCall,
      });
      addCallback(group.appBuilder, writer);
      group.unreachedCallbacks.set(writer.model, unreached);
    }
    this.vm.singleton(FixedPoint).settle();
    return [...files.values()];
  }
}

/** Those that the file itself does not call come first, since they may call the others. */
function definitionsIn(codebase: Codebase, file: SourceFile): Definition[] {
  const { module, calls } = codebase.index.of(file);
  const definitions = module.body
    .filter((node) => node.kind === "function" || node.kind === "class")
    .filter((definition) => uncalledParts(codebase, definition, registersCallback).length > 0);
  const called = new Set(calls.map(({ callee }) => lastNameOf(callee)));
  const isUsed = ({ name }: Definition): boolean => called.has(name.name);
  return definitions.sort((a, b) => Number(isUsed(a)) - Number(isUsed(b)));
}

/** Evaluates the wiring that no entry has reached. `known` has the places of the callbacks that one has. */
export function findUnreached(
  codebase: Codebase,
  files: readonly SourceFile[],
  reached: ReadonlySet<SourceFile>,
  known: ReadonlySet<string>,
  failures: Failure[],
): UnreachedFile[] {
  const wiring = files.filter((file) => hasCallbacks(codebase.index, file));
  const processes = new Map<string, UnreachedProcess>();
  const processFor = (file: SourceFile): UnreachedProcess => {
    let folder = posix.dirname(file.path);
    while (folder !== "/" && codebase.finder.isPackage(folder)) folder = posix.dirname(folder);
    const process = processes.get(folder) ?? new UnreachedProcess(codebase, file, known);
    processes.set(folder, process);
    return process;
  };
  for (const file of wiring)
    if (!reached.has(file))
      guarded(failures, file, () => {
        processFor(file).import(file);
      });
  for (const file of wiring)
    guarded(failures, file, () => {
      processFor(file).callAll(file);
    });
  const found: UnreachedFile[] = [];
  for (const process of processes.values()) guarded(failures, process.vm.entry, () => found.push(...process.extract()));
  return found;
}
