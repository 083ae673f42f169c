import { type Condition, NEVER } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { builtin } from "../builtins/index.ts";
import { externalName } from "../imports/external.ts";
import type { Interpreter } from "../interpreter.ts";
import { narrow, override } from "../values/choice.ts";
import { Unknown } from "../values/unknown.ts";
import {
  type Creation,
  Native,
  type Option,
  type PyClass,
  type PyFunction,
  PyModule,
  type Sequence,
  type Value,
} from "../values/value.ts";
import type { Arguments } from "./arguments.ts";

export class Scope {
  readonly names = new Map<string, Value>();
  readonly globals: Scope;
  /** The scopes that `global` and `nonlocal` send names to. */
  redirects: Map<string, Scope> | undefined = undefined;
  /** In a class body: the annotated names, and the class once it is made. */
  fields: string[] | undefined = undefined;
  owner: PyClass | undefined = undefined;
  /** In a module: itself, and the unmodelled modules that it imports `*` from. */
  module: PyModule | undefined = undefined;
  starSources: Value[] | undefined = undefined;

  constructor(
    readonly kind: "module" | "function" | "class" | "comprehension",
    readonly parent: Scope | undefined,
    /** Its path narrows as the function's own top level does, since paths that have left no longer count. */
    public creation: Creation,
  ) {
    this.globals = parent?.globals ?? this;
  }

  /** The scope that code nested in this one sees: a class body is skipped. */
  get enclosing(): Scope {
    return this.kind === "class" && this.parent ? this.parent : this;
  }
}

export interface Exit extends Option {
  readonly span: Span;
  readonly kind: "return" | "yield" | "falls-off-end";
}

export interface Loop {
  broken: Condition;
  continued: Condition;
  /** On a pass that stands for many: the collections to which earlier passes may have added. */
  growing?: readonly Value[];
}

/** One running function or module. */
export class Frame {
  readonly depth: number;
  readonly entered: Creation;
  readonly exits: Exit[] = [];
  /** Counts `return`, `break` and `continue`, to tell whether a branch had any. */
  jumps = 0;
  loop: Loop = { broken: NEVER, continued: NEVER };
  yielded: Sequence | undefined = undefined;
  statement: Span | undefined = undefined;
  /** The statement after the present one, in its block. */
  following: Span | undefined = undefined;
  /** What `Interpreter.callers` has found for it. */
  callers: readonly Span[] | undefined = undefined;
  /** The function whose decorators are being applied. */
  decorating: PyFunction["node"] | undefined = undefined;

  /** The count of inexact steps past which it is asked whether the call is worth following, and the lowest among its callers. */
  ownDeadline = Infinity;
  deadline = Infinity;
  /** The process's counts when it was entered. */
  steps = 0;
  inexactSteps = 0;
  effects = 0;
  serverRuns = 0;
  readonly site: Span | undefined;

  constructor(
    public scope: Scope,
    readonly caller: Frame | undefined,
    readonly callee?: PyFunction,
    readonly args?: Arguments,
  ) {
    this.depth = caller ? caller.depth + 1 : 0;
    this.entered = scope.creation;
    this.statement = this.site = args?.site;
  }
}

export function readFrom(vm: Interpreter, scope: Scope, name: string): Value | undefined {
  vm.noteRead(scope.creation, name);
  const value = scope.names.get(name);
  if (value === undefined) return undefined;
  if (value instanceof Unknown && value.retry) return narrow(vm, value.retry() ?? value);
  return narrow(vm, value);
}

export function readName(vm: Interpreter, name: string, site: Span): Value {
  const own = vm.frame.scope;
  for (let scope: Scope | undefined = own.redirects?.get(name) ?? own; scope; scope = scope.parent?.enclosing) {
    const value = readFrom(vm, scope, name);
    if (value !== undefined) return value;
  }
  const found = builtin(vm, name) ?? readStarred(vm, own.globals, name, site);
  if (found !== undefined) return found;
  return new Unknown("is not defined in the code that was followed", site, { mayHoldComponents: true });
}

/** A name that may come from `from package import *`. */
export function readStarred(vm: Interpreter, scope: Scope, name: string, site: Span): Value | undefined {
  let guess: Value | undefined;
  for (const source of scope.starSources?.toReversed() ?? []) {
    let value: Value | undefined;
    if (source instanceof Unknown)
      value = source.external === undefined ? undefined : externalName(`${source.external}.${name}`, site);
    else if (source instanceof PyModule) value = source.scope.names.get(name);
    else if (source instanceof Native) value = source.attribute?.(vm, name, site);
    if (value === undefined) continue;
    // A source that is known to have the name wins over one that only may.
    if (!(value instanceof Unknown) || guess === undefined) guess = value;
    if (!(value instanceof Unknown)) break;
  }
  if (guess !== undefined) scope.names.set(name, guess);
  return guess;
}

export function writeTo(vm: Interpreter, scope: Scope, name: string, value: Value): void {
  scope.names.set(name, override(vm.write(scope).when, value, scope.names.get(name)));
}

export function writeName(vm: Interpreter, name: string, value: Value): void {
  const { scope } = vm.frame;
  writeTo(vm, scope.redirects?.get(name) ?? scope, name, value);
}

export function declare(vm: Interpreter, kind: "global" | "nonlocal", name: string): void {
  const { scope } = vm.frame;
  let target = kind === "global" ? scope.globals : scope.parent?.enclosing;
  while (kind === "nonlocal" && target?.parent && !target.names.has(name)) target = target.parent.enclosing;
  if (target) (scope.redirects ??= new Map()).set(name, target);
}
