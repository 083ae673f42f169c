import { attributeNames } from "../builtins/reflection.ts";
import { overOptions, unfollowedCall } from "../builtins/native.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { getAttribute } from "../evaluate/attributes.ts";
import { callWith } from "../evaluate/calls.ts";
import { OpaqueWrapper } from "../evaluate/unknown-calls.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { certain, insertItems, makeSequence } from "../values/sequence.ts";
import { truthOf } from "../values/truth.ts";
import { Unknown, computed } from "../values/unknown.ts";
import { BoundMethod, Native, type NativeBody, PyClass, PyFunction, PyModule, type Value } from "../values/value.ts";
import { ALWAYS } from "../../../conditions/condition.ts";

function predicate(name: string, test: (value: Value) => boolean): NativeBody {
  return overOptions((_vm, [value = null], { site }) =>
    value instanceof Unknown || value instanceof OpaqueWrapper ? computed(name, [value], site, "bool") : test(value),
  );
}

function members(vm: Interpreter, [holder = null]: readonly Value[], args: Arguments): Value {
  const names = attributeNames(holder);
  if (!names) return unfollowedCall(vm, "getmembers", args);
  const test = args.get(1, "predicate") ?? null;
  const result = makeSequence(vm, "list", []);
  for (const name of names) {
    const value = getAttribute(vm, holder, name, args.site);
    const passes = test === null ? ALWAYS : truthOf(vm, callWith(vm, test, [value], args.site));
    vm.assuming(passes, () => insertItems(vm, result, [certain(makeSequence(vm, "tuple", [name, value]))]));
  }
  return result;
}

function isAsync(value: Value): boolean {
  const callee = value instanceof BoundMethod ? value.method : value;
  return callee instanceof PyFunction && callee.node.kind === "function" && callee.node.isAsync;
}

export function inspectModule(): Value {
  const describe: NativeBody = (_vm, args) => computed("inspect", args.values(), args.site, "object");
  return new NativeModule("inspect", {
    isclass: predicate("isclass", (value) => value instanceof PyClass),
    isfunction: predicate("isfunction", (value) => value instanceof PyFunction),
    ismethod: predicate("ismethod", (value) => value instanceof BoundMethod),
    ismodule: predicate(
      "ismodule",
      (value) => value instanceof PyModule || (value instanceof Native && value.typeName === "module"),
    ),
    iscoroutinefunction: predicate("iscoroutinefunction", isAsync),
    getmembers: overOptions(members),
    // These look at a function without calling it.
    signature: describe,
    getfullargspec: describe,
    getsource: describe,
    getdoc: describe,
  });
}
