import { NEVER } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import { forEachOption } from "../values/choice.ts";
import { Unknown } from "../values/unknown.ts";
import { BoundMethod, Choice, Instance, Native, PyClass, PyFunction, type Value } from "../values/value.ts";
import { Arguments } from "./arguments.ts";
import { bound } from "./attributes.ts";
import { instantiate } from "./classes.ts";
import { invoke } from "./functions.ts";
import { callUnknown } from "./unknown-calls.ts";

export function call(vm: Interpreter, callee: Value, args: Arguments): Value {
  if (vm.path === NEVER) return null;
  if (callee instanceof PyFunction) return invoke(vm, callee, args);
  if (callee instanceof Native && callee.call) return callee.call(vm, args);
  if (callee instanceof PyClass) return instantiate(vm, callee, args);
  if (callee instanceof Unknown) return callUnknown(vm, callee, args);
  if (callee instanceof BoundMethod) return call(vm, callee.method, args.withFirst(callee.self));
  if (callee instanceof Choice) return callEach(vm, callee, args);
  if (callee instanceof Instance) {
    const method = callee.cls.lookUp("__call__");
    if (method !== undefined) return call(vm, bound(vm, method, callee, callee.cls, args.site), args);
    if (callee.cls.unknownBase) return callUnknown(vm, callee.cls.unknownBase, args.withFirst(callee));
  }
  return callUnknown(vm, new Unknown("is the result of calling something that is no function", args.site), args);
}

/** Apart, since a function that holds a closure allocates its variables on every call. */
function callEach(vm: Interpreter, callee: Choice, args: Arguments): Value {
  return forEachOption(vm, callee, (option) => call(vm, option, args));
}

export function callWith(vm: Interpreter, callee: Value, values: readonly Value[], site: Span): Value {
  return call(vm, callee, new Arguments(site, values));
}

/** Calls a method of the instance's class; `undefined` when it has none. */
export function callMethod(
  vm: Interpreter,
  self: Instance,
  name: string,
  values: readonly Value[],
  site: Span,
): Value | undefined {
  const method = self.cls.lookUp(name);
  return method === undefined ? undefined : callWith(vm, bound(vm, method, self, self.cls, site), values, site);
}
