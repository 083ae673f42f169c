import type { Arguments } from "../evaluate/arguments.ts";
import { callUnknown } from "../evaluate/unknown-calls.ts";
import { externalName } from "../imports/external.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeFunction, type Value } from "../values/value.ts";

/** Treats one call as if the function had no model. */
export function callUnmodelled(vm: Interpreter, dotted: string, args: Arguments): Value {
  return callUnknown(vm, externalName(dotted, args.site), args);
}

/** A decorator that is written bare or with options. */
export function optionalDecorator(
  name: string,
  isTarget: (value: Value) => boolean,
  decorate: (vm: Interpreter, target: Value, options: Arguments) => Value,
): NativeFunction {
  return new NativeFunction(name, (vm, options) => {
    const first = options.get(0);
    if (first !== undefined && isTarget(first)) return decorate(vm, first, options);
    return new NativeFunction(name, (_, args) => decorate(vm, args.get(0) ?? null, options));
  });
}
