import type { Arguments } from "../../python/evaluate/arguments.ts";
import { call } from "../../python/evaluate/calls.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { PyFunction, type Value } from "../../python/values/value.ts";
import { type CallbackList, registerServer } from "../../dash/api/registration.ts";
import type { SignatureRules } from "../../dash/api/signature.ts";
import { isOlderThan } from "../versions.ts";
import { annotatedArguments } from "./annotations.ts";

const KEYWORDS = ["blocking", "blocking_timeout", "loading", "log", "memoize"];
const KEYWORDS_BEFORE_1 = ["group", "priority"];

export function dialectOf(vm: Interpreter): SignatureRules {
  const keywords = [...KEYWORDS, ...(isOlderThan(vm, "dash-extensions", "1.0") === false ? [] : KEYWORDS_BEFORE_1)];
  return { keywords, anyOrder: true, unwrapsSingleOutput: true };
}

/** `callback`, as `DashProxy` and its blueprints take it. */
export function registerEnriched(vm: Interpreter, registry: CallbackList, args: Arguments): Value {
  const [first] = args.positional;
  const annotated = first instanceof PyFunction ? annotatedArguments(vm, first, args) : undefined;
  return annotated ? call(vm, registerServer(vm, registry, annotated), args) : registerServer(vm, registry, args);
}
