import { raise } from "../evaluate/exceptions.ts";
import { SliceValue } from "../evaluate/items.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import type { Interpreter } from "../interpreter.ts";
import { Unknown } from "../values/unknown.ts";
import { type NativeBody, NativeFunction, PyClass, type Value } from "../values/value.ts";
import { importComputed } from "./computed-import.ts";
import { exceptionType } from "./exception-types.ts";
import { iterableFunctions } from "./iterables.ts";
import { overOptions, pure } from "./native.ts";
import { reflectionFunctions } from "./reflection.ts";
import { scalarFunctions } from "./scalars.ts";
import { typeType } from "./type-class.ts";
import { isCallable, testInstance, testSubclass } from "./type-tests.ts";
import { builtinTypes } from "./types.ts";

export { builtinMethod } from "./methods.ts";

export function exit(vm: Interpreter, { site }: Arguments): Value {
  return raise(vm, builtinClass(vm, "SystemExit"), site);
}

function functions(): Record<string, NativeBody> {
  return {
    ...iterableFunctions(),
    ...reflectionFunctions(),
    ...scalarFunctions(),
    isinstance: overOptions(testInstance),
    issubclass: overOptions(testSubclass),
    callable: overOptions(
      (vm, [value = null], args) => isCallable(value) ?? pure("callable", "bool", () => undefined)(vm, args),
    ),
    slice: (_vm, { positional: [a = null, b, step = null] }) =>
      new SliceValue(b === undefined ? [null, a, null] : [a, b, step]),
    print: () => null,
    breakpoint: () => null,
    help: () => null,
    exit,
    quit: exit,
    input: (_vm, { site }) => new Unknown("is typed at run time", site, { type: "str" }),
    open: (_vm, { site }) => new Unknown("is read from a file", site, { type: "object" }),
    compile: (vm, { site }) => vm.unfollowed(site),
    eval: (_vm, { site, positional }) =>
      new Unknown("is the result of `eval`", site, {
        mayHoldComponents: true,
        derivation: { operation: "operator", name: "eval", operands: positional.slice(0, 1) },
      }),
    exec: (vm, { site }) => vm.giveUp("is run by `exec`", site),
    __import__: (vm, args) => {
      const name = args.get(0, "name") ?? null;
      const module = importComputed(vm, name, args.site);
      const givesPackage = typeof name === "string" && args.get(3, "fromlist") === undefined;
      return givesPackage ? importComputed(vm, name.replace(/\..*/, ""), args.site) : module;
    },
  };
}

let sharedFunctions: ReadonlyMap<string, Value> | undefined;

/** Code may set attributes on a class, so each process has its own. */
class Builtins {
  readonly values = new Map<string, Value>([...builtinTypes(), typeType()].map((type) => [type.name, type]));

  constructor() {
    for (const name of ["NotImplemented", "Ellipsis"])
      this.values.set(
        name,
        new Unknown("is a constant that is not modelled", undefined, { label: name, type: "object" }),
      );
    this.values.set("__debug__", true);
  }
}

export function builtin(vm: Interpreter, name: string): Value | undefined {
  sharedFunctions ??= new Map(Object.entries(functions()).map(([key, body]) => [key, new NativeFunction(key, body)]));
  const { values } = vm.singleton(Builtins);
  const found = sharedFunctions.get(name) ?? values.get(name);
  if (found !== undefined) return found;
  const exception = exceptionType(name, (base) => builtinClass(vm, base));
  if (exception) values.set(name, exception);
  return exception;
}

export function builtinClass(vm: Interpreter, name: string): PyClass {
  const found = builtin(vm, name);
  if (!(found instanceof PyClass)) throw new Error(`${name} is no built-in class`);
  return found;
}
