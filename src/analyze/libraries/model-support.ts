import { overOptions } from "../python/builtins/native.ts";
import { Arguments } from "../python/evaluate/arguments.ts";
import { call } from "../python/evaluate/calls.ts";
import type { Interpreter } from "../python/interpreter.ts";
import { type Library, NativeModule } from "../python/library.ts";
import { makeDict } from "../python/values/dict.ts";
import { Unknown } from "../python/values/unknown.ts";
import { Instance, PyClass, type Value } from "../python/values/value.ts";
import { definitionOf } from "../dash/api/registration.ts";
import { isOlderThan } from "./versions.ts";

/** Calls the function with those of the keywords that it names. */
function callWithAccepted(vm: Interpreter, [callee = null]: readonly Value[], args: Arguments): Value {
  const names = definitionOf(callee)?.parameters.map(({ name }) => name);
  const accepted = new Arguments(args.site);
  for (const [name, keyword] of args.keywords) if (names?.includes(name) !== false) accepted.setKeyword(name, keyword);
  return call(vm, callee, accepted);
}

/** Like `isinstance`, but data is taken to hold none of the project's objects. */
function isA(_vm: Interpreter, [value = null, cls]: readonly Value[]): Value {
  if (value instanceof Unknown) return value.mayHoldComponents;
  return value instanceof Instance && cls instanceof PyClass && value.cls.mro.includes(cls);
}

/** The arguments of the function that called the one that is running, without `self`. */
function callerArguments(vm: Interpreter): Value {
  const { callee, scope } = vm.frame.caller ?? {};
  const parameters = callee?.name === "__init__" ? callee.node.parameters.slice(1) : [];
  const names = parameters.filter(({ mode, name }) => mode === "normal" || name === "kwargs").map(({ name }) => name);
  return makeDict(
    vm,
    names.map((name) => [name, scope?.names.get(name) ?? null]),
  );
}

/** What the models that are written in Python cannot say in Python. */
export const modelSupport: Library = {
  modules: {
    _model_support: () =>
      new NativeModule("_model_support", {
        call_with_accepted: overOptions(callWithAccepted),
        is_a: overOptions(isA),
        caller_arguments: callerArguments,
        is_older_than: (vm, { positional: [name, release] }) =>
          typeof name === "string" && typeof release === "string" && isOlderThan(vm, name, release) === true,
        unfollowed: (vm, { site }) => vm.unfollowed(vm.userSite(site)),
        run_time_value: (vm, { site }) => new Unknown("is known only at run time", vm.userSite(site), { varies: true }),
      }),
  },
};
