import { anyOf, NEVER } from "../../../conditions/condition.ts";
import { textOf } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import { MAX_CALL_DEPTH } from "../limits.ts";
import type { Expression, FunctionDefinition, Lambda } from "../syntax/nodes.ts";
import { choose, forEachOption } from "../values/choice.ts";
import { escape } from "../values/escape.ts";
import { makeSequence } from "../values/sequence.ts";
import { deriveFresh, Unknown } from "../values/unknown.ts";
import { PyFunction, type Value } from "../values/value.ts";
import { Arguments } from "./arguments.ts";
import { bindParameters } from "./binding.ts";
import { call } from "./calls.ts";
import { evaluate } from "./expressions.ts";
import { idleMeter } from "./loops.ts";
import { Frame, Scope } from "./scope.ts";
import { skipCall } from "./skipped-calls.ts";
import { runBody } from "./statements.ts";
import { decorateByUnknown } from "./unknown-calls.ts";

const NO_DEFAULTS: ReadonlyMap<string, Value> = new Map();

export function makeFunction(vm: Interpreter, node: FunctionDefinition | Lambda): PyFunction {
  let defaults: Map<string, Value> | undefined;
  for (const parameter of node.parameters)
    if (parameter.default) (defaults ??= new Map()).set(parameter.name, evaluate(vm, parameter.default));
  return new PyFunction(node, vm.frame.scope, defaults ?? NO_DEFAULTS);
}

/** Evaluates the decorators, makes the function or class, and applies them from the inside out. */
export function decorated(vm: Interpreter, nodes: readonly Expression[], make: () => Value): Value {
  const decorators = nodes.map((node) => ({ node, decorator: evaluate(vm, node) }));
  const { frame } = vm;
  let value = make();
  frame.decorating = value instanceof PyFunction ? value.node : undefined;
  for (const { node, decorator } of decorators.reverse()) {
    const args = new Arguments(node, [value]);
    value = forEachOption(vm, decorator, (option) =>
      option instanceof Unknown ? decorateByUnknown(vm, option, args) : call(vm, option, args),
    );
  }
  frame.decorating = undefined;
  return value;
}

/** Recursion that known values steer is followed. Any other repeats what its first two levels showed. */
function recursesOnUnknowns(vm: Interpreter, callee: PyFunction): boolean {
  let openLevels = 0;
  let { path, repetition } = vm;
  for (let frame: Frame | undefined = vm.frame; frame; frame = frame.caller) {
    if (frame.callee !== callee) continue;
    if (frame.entered.path !== path || frame.entered.repetition !== repetition) openLevels++;
    ({ path, repetition } = frame.entered);
  }
  return openLevels >= 2;
}

const recursionMeters = new WeakMap<Frame, () => boolean>();

/** Recursion that forks would use up the steps of the whole app, and hide the code that follows it. */
function recursesIdly(vm: Interpreter, callee: PyFunction): boolean {
  let outermost: Frame | undefined;
  for (let frame: Frame | undefined = vm.frame; frame; frame = frame.caller)
    if (frame.callee === callee) outermost = frame;
  if (!outermost) return false;
  const isIdle = recursionMeters.get(outermost) ?? idleMeter(vm);
  recursionMeters.set(outermost, isIdle);
  return isIdle();
}

function runFrame(vm: Interpreter, frame: Frame, node: FunctionDefinition | Lambda): void {
  if (node.kind === "lambda") {
    const value = evaluate(vm, node.value);
    if (vm.path !== NEVER) frame.exits.push({ when: vm.path, value, span: node.value, kind: "return" });
    return;
  }
  if (node.isGenerator) frame.yielded = makeSequence(vm, "iterator", []);
  runBody(vm, node.body);
  if (vm.path !== NEVER) frame.exits.push({ when: vm.path, value: null, span: node.header, kind: "falls-off-end" });
}

export function invoke(vm: Interpreter, callee: PyFunction, args: Arguments): Value {
  const { node } = callee;
  const { frame: caller, path: before } = vm;
  if (!vm.step()) return vm.unfollowed(args.site);
  if (caller.depth > MAX_CALL_DEPTH) return vm.giveUp("is nested in too many calls", args.site);
  if (recursesIdly(vm, callee)) {
    const mayWire = vm.epoch === 0 && textOf(node).includes("callback");
    return mayWire
      ? vm.giveUp("recurses for too long", args.site)
      : skipCall(vm, callee, args, !vm.codebase.dataFiles.has(node.file));
  }
  if (recursesOnUnknowns(vm, callee)) {
    const mayHoldComponents = escape(vm, args.values()).some((code) => code instanceof PyFunction);
    return deriveFresh({ operation: "call", name: callee.name, operands: args.positional }, args.site, {
      mayHoldComponents,
      varies: true,
    });
  }
  vm.codebase.executed.add(node);
  const frame = new Frame(new Scope("function", callee.closure, vm.creation()), callee, args.site, caller);
  const problem = bindParameters(vm, callee, args, frame.scope);
  if (problem) vm.watcher?.mismatched?.(callee, problem, args);
  const raisedBefore = vm.raised.length;
  vm.frame = frame;
  runFrame(vm, frame, node);
  vm.frame = caller;
  vm.watcher?.returned?.(frame);
  if (frame.yielded) {
    vm.path = before;
    return frame.yielded;
  }
  // At start-up, a path that raises stops the app, so it is no condition on what follows.
  const narrows = vm.epoch > 0 && vm.raised.length > raisedBefore;
  vm.path = frame.exits.length === 0 ? NEVER : narrows ? anyOf(frame.exits.map((exit) => exit.when)) : before;
  return choose(vm, frame.exits);
}
