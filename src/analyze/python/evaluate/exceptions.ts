import { type Condition, NEVER, and, anyOf, not, openCondition, or } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { builtin } from "../builtins/index.ts";
import { importsSurely } from "../imports/statements.ts";
import type { Interpreter, Raised } from "../interpreter.ts";
import type { ExceptHandler, Expression, Statement, Try, With } from "../syntax/nodes.ts";
import { forEachOption } from "../values/choice.ts";
import { escape } from "../values/escape.ts";
import { Unknown } from "../values/unknown.ts";
import { Instance, PyClass, Sequence, type Value } from "../values/value.ts";
import { assign } from "./assignment.ts";
import { callMethod } from "./calls.ts";
import { evaluate } from "./expressions.ts";
import { anyItem, itemsOf } from "./iteration.ts";
import { writeName } from "./scope.ts";
import { joinPaths, runBlock } from "./statements.ts";

export function raise(vm: Interpreter, exception: Value, span: Span): null {
  if (vm.path !== NEVER) vm.raised.push({ when: vm.path, exception, span });
  vm.path = NEVER;
  return null;
}

/**
 * A failed look-up. It raises only where the code expects just that, since elsewhere it more likely
 * shows that something was not followed.
 */
export function raiseIfCaught(vm: Interpreter, name: string, site: Span): Value {
  if (vm.epoch === 0 && vm.catching.includes(name)) return raise(vm, builtin(vm, name) ?? null, site);
  return new Unknown("is not there in the code that was followed", site);
}

const CAUGHT = "is an exception";

/** Whether it is what `except ... as name` bound. */
export function isCaughtException({ reason, derivation }: Unknown): boolean {
  return reason === CAUGHT && !derivation;
}

function typeNames(type: Expression | undefined): string[] {
  if (!type) return ["BaseException"];
  if (type.kind === "tuple") return type.items.flatMap(typeNames);
  return type.kind === "name" || type.kind === "attribute" ? [type.name] : [];
}

function swallowedBy(handler: ExceptHandler): string[] {
  return handler.body.at(-1)?.kind === "raise" ? [] : typeNames(handler.type);
}

function handles(handler: ExceptHandler, { exception }: Raised): boolean {
  const cls = exception instanceof Instance ? exception.cls : exception;
  const names = typeNames(handler.type);
  if (names.includes("BaseException")) return true;
  if (!(cls instanceof PyClass) || cls.unknownBase) return true;
  return cls.mro.some((ancestor) => names.includes(ancestor.name));
}

function runCatching(vm: Interpreter, names: readonly string[], body: readonly Statement[]): Raised[] {
  const { catching } = vm;
  const start = vm.raised.length;
  vm.catching = [...catching, ...names];
  runBlock(vm, body);
  vm.catching = catching;
  return vm.raised.splice(start);
}

function runHandlers(vm: Interpreter, node: Try, unforeseen: Condition, thrown: readonly Raised[]): Condition {
  let left = thrown;
  let ended = NEVER;
  let unclaimed = unforeseen;
  for (const [index, handler] of node.handlers.entries()) {
    const caught = left.filter((raised) => handles(handler, raised));
    for (const raised of caught) vm.watcher?.caught?.(raised, handler);
    left = left.filter((raised) => !caught.includes(raised));
    const share = index === node.handlers.length - 1 ? unclaimed : and(unclaimed, openCondition());
    unclaimed = and(unclaimed, not(share));
    vm.path = or(share, anyOf(caught.map((raised) => raised.when)));
    if (vm.path === NEVER) continue;
    if (handler.name !== undefined)
      writeName(vm, handler.name, new Unknown(CAUGHT, handler, { label: handler.name, type: "object" }));
    runBlock(vm, handler.body);
    ended = or(ended, vm.path);
  }
  vm.raised.push(...left);
  return ended;
}

export function runTry(vm: Interpreter, node: Try): void {
  const { path: before, frame } = vm;
  const { jumps } = frame;
  const mayFail = node.handlers.length > 0 && !node.body.every((statement) => importsSurely(vm, statement));
  const failure = mayFail ? openCondition(true) : NEVER;
  const usual = (vm.path = and(before, not(failure)));
  const thrown = runCatching(vm, node.handlers.flatMap(swallowedBy), node.body);
  runBlock(vm, node.otherwise);
  const passed = vm.path;
  const unforeseen = and(before, failure);
  const handled = runHandlers(vm, node, unforeseen, thrown);
  vm.path = passed === usual && handled === unforeseen ? before : joinPaths(vm, before, jumps, passed, handled);
  if (node.finally.length === 0) return;
  const after = vm.path;
  if (after === NEVER) vm.path = before;
  runBlock(vm, node.finally);
  if (after === NEVER) vm.path = NEVER;
}

function enter(vm: Interpreter, manager: Value, site: Span): Value {
  return forEachOption(vm, manager, (option) => {
    // A generator here is a `contextmanager`, which has been run to its end already.
    if (option instanceof Sequence) return anyItem(vm, itemsOf(vm, option, site), site);
    const entered =
      option instanceof Instance
        ? (callMethod(vm, option, "__enter__", [], site) ?? callMethod(vm, option, "__aenter__", [], site))
        : undefined;
    // Another package has made a context manager of it, and may keep it.
    if (entered === undefined && option instanceof Instance) escape(vm, [option]);
    return entered ?? option;
  });
}

function expectsFailure(manager: Expression): boolean {
  return (
    manager.kind === "call" &&
    typeNames(manager.callee).some((name) => /^(raises|assertRaises(Regex)?|suppress)$/.test(name))
  );
}

export function runWith(vm: Interpreter, node: With): void {
  for (const item of node.items) {
    const entered = enter(vm, evaluate(vm, item.value), item.value);
    if (item.target) assign(vm, item.target, entered);
  }
  if (!node.items.some((item) => expectsFailure(item.value))) {
    runBlock(vm, node.body);
    return;
  }
  const thrown = runCatching(vm, ["Exception"], node.body);
  vm.path = anyOf([vm.path, ...thrown.map((raised) => raised.when)]);
}
