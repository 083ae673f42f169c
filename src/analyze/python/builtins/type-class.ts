import { Arguments } from "../evaluate/arguments.ts";
import { createClass } from "../evaluate/classes.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { forEachOption } from "../values/choice.ts";
import { liveEntries } from "../values/dict.ts";
import { exactValues } from "../values/sequence.ts";
import { computed } from "../values/unknown.ts";
import { Dict, PyClass, type Value } from "../values/value.ts";
import { unfollowedCall } from "./native.ts";
import { classOf } from "./type-tests.ts";

function makeClass(vm: Interpreter, args: Arguments): Value {
  const [name, baseList = null, body] = args.positional;
  const bases = exactValues(vm, itemsOf(vm, baseList, args.site));
  if (!bases || !(body instanceof Dict) || body.rest || body.hasVagueKeys) return unfollowedCall(vm, "type", args);
  const names = new Map<string, Value>();
  for (const { key, value } of liveEntries(vm, body)) if (typeof key === "string") names.set(key, value);
  return createClass(
    vm,
    typeof name === "string" ? name : "type",
    bases,
    { names, fields: [] },
    new Arguments(args.site),
  );
}

/** `type`, which tells the class of one argument, and makes a class of three. */
export function typeType(): PyClass {
  return new PyClass("type", [], new Map(), {
    construct: (vm, args) =>
      args.positional.length === 1
        ? forEachOption(
            vm,
            args.get(0) ?? null,
            (value) => classOf(vm, value) ?? computed("type", [value], args.site, "object"),
          )
        : makeClass(vm, args),
  });
}
