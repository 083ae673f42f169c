import { LIMITS } from "../../../base/limits.ts";
import { anyOf, NEVER } from "../../../conditions/condition.ts";
import { Abandonment, dataCallSteps } from "../effects/data-calls.ts";
import type { Reach } from "../effects/reach.ts";
import { noteVisit, skipIfRepeated } from "../effects/repeated-calls.ts";
import { skipCall } from "../effects/skip-call.ts";
import type { Interpreter } from "../interpreter.ts";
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
import { boundRecursion, framesOf, recursesOnUnknowns } from "./recursion.ts";
import { Frame, Scope } from "./scope.ts";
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

function enter(vm: Interpreter, callee: PyFunction, args: Arguments): Frame {
  const { frame: caller } = vm;
  const frame = new Frame(new Scope("function", callee.closure, vm.creation()), caller, callee, args);
  frame.steps = vm.steps;
  frame.inexactSteps = vm.inexactSteps;
  frame.effects = vm.effects;
  frame.serverRuns = vm.serverRuns;
  // What Dash itself calls is always followed.
  if (caller.callee || vm.epoch === 0) frame.ownDeadline = vm.inexactSteps + dataCallSteps(vm);
  frame.deadline = Math.min(caller.deadline, frame.ownDeadline);
  vm.codebase.executed.add(callee.node);
  vm.codeUse.entered.add(callee.node);
  const problem = bindParameters(vm, callee, args, frame.scope);
  if (problem) vm.watcher?.mismatched?.(callee, problem, args);
  return frame;
}

/** Runs the call to its end, or gives what it may come to if it is abandoned on the way. */
function attempt(vm: Interpreter, frame: Frame, node: PyFunction["node"]): Reach | undefined {
  const { frame: caller, path, repetition, catching, raised } = vm;
  const [raisedBefore, readsBefore] = [raised.length, vm.reads.count];
  vm.frame = frame;
  try {
    runFrame(vm, frame, node);
    return undefined;
  } catch (error) {
    if (!(error instanceof Abandonment) || error.frame !== frame) throw error;
    Object.assign(vm, { path, repetition, catching });
    raised.length = raisedBefore;
    vm.reads.dismissSince(readsBefore);
    return error.reach;
  } finally {
    vm.frame = caller;
  }
}

/** A recursion that is given up may have built things without end, so that is taken back. */
function attemptRecursion(vm: Interpreter, frame: Frame, node: PyFunction["node"]): Reach | undefined {
  let reach: Reach | undefined;
  vm.journal.tentatively(() => !(reach = attempt(vm, frame, node))?.library);
  return reach;
}

export function invoke(vm: Interpreter, callee: PyFunction, args: Arguments): Value {
  const {
    path: before,
    raised: { length: raisedBefore },
  } = vm;
  if (!vm.step()) return vm.unfollowed(args.site);
  const running = framesOf(vm, callee);
  boundRecursion(vm, running);
  if (vm.frame.depth > LIMITS.callDepth) return vm.giveUp("is nested in too many calls", args.site);
  // Starting again after the server has stopped builds the same app again.
  if (running[0] && running[0].serverRuns < vm.serverRuns) return null;
  if (recursesOnUnknowns(vm, running)) {
    const mayHoldComponents = escape(vm, args.values()).some((code) => code instanceof PyFunction);
    return deriveFresh({ operation: "call", name: callee.name, operands: args.positional }, args.site, {
      mayHoldComponents,
      varies: true,
    });
  }

  const [inner] = running;
  if (inner) noteVisit(vm, inner);
  const skipped = skipIfRepeated(vm, callee, args);
  if (skipped !== undefined) return skipped;

  const frame = enter(vm, callee, args);
  const reach = (running.length === 1 ? attemptRecursion : attempt)(vm, frame, callee.node);
  noteVisit(vm, frame);
  if (reach?.library) return vm.giveUp("recurses for too long", args.site);
  if (reach) return skipCall(vm, callee, args, reach.unreadValue);
  vm.watcher?.returned?.(frame);
  if (frame.yielded) {
    vm.path = before;
    return frame.yielded;
  }
  const narrows = vm.outlivesRaising && vm.raised.length > raisedBefore;
  vm.path = frame.exits.length === 0 ? NEVER : narrows ? anyOf(frame.exits.map((exit) => exit.when)) : before;
  return choose(vm, frame.exits);
}
