import { and, canMeet, type Condition } from "../../../conditions/condition.ts";
import type { ArgumentMismatch, Body, Callback, Dependency, Grouping, Result } from "../../../model/callback.ts";
import type { Handler } from "../../../model/relay.ts";
import type { Span } from "../../../text/source.ts";
import { Arguments, unknownArguments } from "../../python/evaluate/arguments.ts";
import { call } from "../../python/evaluate/calls.ts";
import type { Exit, Frame } from "../../python/evaluate/scope.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { makeDict } from "../../python/values/dict.ts";
import { anyElement, makeSequence, sequenceOf } from "../../python/values/sequence.ts";
import { Unknown } from "../../python/values/unknown.ts";
import type { Item, Value } from "../../python/values/value.ts";
import { CallbackContext, Invocation } from "../api/context.ts";
import { dashOf } from "../api/process.ts";
import type { CallbackFunction } from "../api/registration.ts";
import { summarize, within } from "../api/summarize.ts";
import { OperationLog } from "./behaviour/operations.ts";
import { contextOf, type Scenario } from "./behaviour/scenario.ts";
import { Trace } from "./behaviour/trace.ts";

/** How Dash, or a library, calls a function. */
export interface BodyPlan {
  readonly target: CallbackFunction;
  /** The path on which it was registered. */
  readonly path: Condition;
  readonly span: Span;
  /** A list gives positional arguments, and a dict keywords. */
  readonly argumentShape: Grouping;
  /** How many arguments of the library's own come first. */
  readonly leading: number;
  /** Its one Output has `ALL`, so `ctx.outputs_list` is a list and no dict. */
  readonly writesAll?: boolean;
}

/** A callback or handler with what it takes to run its function. */
export interface Runnable {
  readonly model: Callback | Handler;
  readonly plan: BodyPlan;
  readonly outputShape: Grouping;
}

export interface BodyRun {
  /** Missing when the function is not the project's. */
  readonly body: Omit<Body, "behaviour"> | undefined;
  readonly trace: Trace;
  readonly operations: OperationLog;
  /** The call of the function itself, behind its decorators. */
  readonly ownFrame: Frame | undefined;
  /** A decorator that is not modelled stands before it. */
  readonly isOpaque: boolean;
  readonly exits: readonly Item[];
  readonly invocation: Invocation;
  /** The dependency behind each argument. */
  readonly sources: ReadonlyMap<Value, Dependency>;
}

function argumentsFor(
  vm: Interpreter,
  plan: BodyPlan,
  sources: Map<Value, Dependency>,
  { roots }: OperationLog,
  scenario: Scenario,
): Arguments {
  const { argumentShape: shape, span } = plan;
  if (shape.kind !== "list" && shape.kind !== "dict") return unknownArguments(span, "data");
  const parameters = plan.target.definition?.parameters.filter(({ name }) => name !== "self") ?? [];
  const valueOf = (grouping: Grouping, label: string | undefined, position?: number): Value => {
    if (grouping.kind === "list")
      return makeSequence(
        vm,
        "list",
        grouping.items.map((item) => valueOf(item, label)),
      );
    if (grouping.kind === "dict")
      return makeDict(
        vm,
        [...grouping.entries].map(([key, item]) => [key, valueOf(item, key)]),
      );
    const dependency = grouping.kind === "leaf" ? grouping.dependency : undefined;
    const source = dependency ?? position;
    const given = source === undefined ? undefined : scenario.arguments?.get(source);
    if (given !== undefined) return given;
    const argument = new Unknown("comes from a callback argument", dependency?.span ?? span, {
      varies: true,
      label: label ?? dependency?.property,
    });
    if (dependency) sources.set(argument, dependency);
    if (source !== undefined) roots.set(argument, source);
    return argument;
  };
  const positional: Grouping[] = [
    ...Array.from({ length: plan.leading }, () => ({ kind: "unknown" as const })),
    ...(shape.kind === "list" ? shape.items : []),
  ];
  const args = new Arguments(
    span,
    positional.map((item, index) => valueOf(item, parameters[index]?.name, index)),
  );
  if (shape.kind === "dict") for (const [name, item] of shape.entries) args.set(name, valueOf(item, name));
  return args;
}

/** Where a wrapper only passes on what the function returned, the function's own `return`s stand for it. */
function throughWrapper(vm: Interpreter, outer: Exit, inner: readonly Exit[]): Exit[] {
  const reached = inner.filter((exit) => canMeet(exit.when, outer.when));
  const values = new Set(reached.flatMap((exit) => optionsOf(vm, exit.value, exit.when).map((option) => option.value)));
  const passesOn =
    reached.length > 0 && optionsOf(vm, outer.value, outer.when).every((option) => values.has(option.value));
  return passesOn ? reached.map((exit) => ({ ...exit, when: and(exit.when, outer.when) })) : [outer];
}

function runOnce(vm: Interpreter, plan: BodyPlan, invocation: Invocation, scenario: Scenario): BodyRun {
  const { definition, callee = null } = plan.target;
  const base = vm.frame;
  const frames: { own?: Frame; outer?: Frame } = {};
  let mismatch: ArgumentMismatch | undefined;
  let isOpaque = false;
  const isBeforeOwn = (): boolean => {
    for (let frame: Frame | undefined = vm.frame; frame && frame !== base; frame = frame.caller)
      if (frame.callee?.node === definition) return false;
    return !frames.own;
  };
  const trace = new Trace();
  const operations = new OperationLog(invocation.context);
  for (const [name, value] of contextOf(vm, scenario)) invocation.context.set(name, value);
  vm.watcher = {
    ...trace.watcher(vm),
    ...(scenario.watcher ?? operations.watcher(vm)),
    passedOpaqueWrapper: () => (isOpaque ||= isBeforeOwn()),
    mismatched(called, problem, args) {
      const isCertain = !isOpaque && !args.isOpen && isBeforeOwn() && (called.node === definition || vm.frame === base);
      if (isCertain) mismatch ??= { header: called.header, ...problem };
    },
    returned(frame) {
      if (frame.callee?.node === definition && isBeforeOwn()) frames.own = frame;
      if (frame.caller === base) frames.outer = frame;
    },
  };
  const sources = new Map<Value, Dependency>();
  const returned = call(vm, callee, argumentsFor(vm, plan, sources, operations, scenario));
  vm.watcher = undefined;
  const { own, outer } = frames;
  const ownExits = own?.exits.filter(({ kind }) => !own.yielded || kind === "yield") ?? [];
  const isDirect = own !== undefined && (own === outer || own.yielded !== undefined);
  const exits = isDirect ? ownExits : (outer?.exits.flatMap((exit) => throughWrapper(vm, exit, ownExits)) ?? []);
  const changed = new Unknown("passes through a decorator that is not modelled", plan.span);
  const results = exits.map(({ span, when, kind, value }): Result => ({
    span: vm.codebase.isModel(span.file) ? plan.span : span,
    when,
    kind,
    value: summarize(vm, isOpaque ? changed : value, when),
  }));
  return {
    body:
      definition && !vm.codebase.isModel(definition.file)
        ? {
            span: definition,
            header: definition.kind === "lambda" ? definition : definition.header,
            isAsync: definition.kind === "function" && definition.isAsync,
            mismatch,
            results,
            setProps: invocation.setProps.map(({ dependency }) => dependency),
            setValues: invocation.setProps.map(({ dependency, item: { value, when } }) => ({
              dependency,
              when,
              value: summarize(vm, value, when),
            })),
          }
        : undefined,
    exits: (outer && definition ? exits : [{ value: returned, when: plan.path }]).map(({ value, when }) => ({
      value,
      when,
      repeats: false,
    })),
    invocation,
    trace,
    operations,
    ownFrame: own,
    isOpaque,
    sources,
  };
}

/** Calls the function with unknown arguments, as it would be called some time after start-up. The caller isolates it. */
export function runBody(vm: Interpreter, plan: BodyPlan, scenario: Scenario = {}): BodyRun {
  const dash = dashOf(vm);
  const context = vm.singleton(CallbackContext);
  const { phase } = dash;
  dash.phase = {
    cause: "in-callback",
    span: plan.target.definition?.kind === "function" ? plan.target.definition.header : plan.span,
  };
  const invocation = (context.invocation = new Invocation());
  if (plan.writesAll) {
    const outputs = new Unknown("comes from the callback context", plan.span, { label: "ctx.outputs_list" });
    invocation.context.set("outputs_list", sequenceOf(vm, "list", [anyElement(outputs, plan.span)]));
  }
  vm.subject = plan.target.definition;
  const run = within(vm, plan.path, () => runOnce(vm, plan, invocation, scenario));
  context.invocation = undefined;
  dash.phase = phase;
  return run;
}
