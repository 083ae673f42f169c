import { ALWAYS, openCondition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { functionIn } from "../effects/chains.ts";
import { reachOf } from "../effects/reach.ts";
import { skipCall } from "../effects/skip-call.ts";
import { isDataPackage, looksLikeInterface } from "../imports/external.ts";
import type { Interpreter } from "../interpreter.ts";
import { escape } from "../values/escape.ts";
import { certain } from "../values/sequence.ts";
import { changeUnknown, derive, deriveFresh, Unknown } from "../values/unknown.ts";
import { BoundMethod, Native, PyClass, PyFunction, type Value } from "../values/value.ts";
import { type Arguments, unknownArguments } from "./arguments.ts";
import { getAttribute } from "./attributes.ts";
import { call } from "./calls.ts";
import { itemsOf } from "./iteration.ts";

const STRING_METHODS = new Set([
  "lower",
  "upper",
  "strip",
  "lstrip",
  "rstrip",
  "title",
  "capitalize",
  "casefold",
  "format",
  "zfill",
  "removeprefix",
  "removesuffix",
  "isoformat",
  "strftime",
]);
const PURE_METHODS = new Set([
  ...STRING_METHODS,
  "get",
  "replace",
  "split",
  "rsplit",
  "partition",
  "rpartition",
  "startswith",
  "endswith",
  "getenv",
]);
const ADDING_METHODS = new Set(["append", "insert", "extend", "add"]);
const CHANGING_METHODS = new Set([...ADDING_METHODS, "update", "pop", "remove", "clear", "setdefault"]);
/** What these return may be a stored layout. */
const DESERIALISERS = /^(json|orjson|ujson|pickle|dill|cloudpickle|joblib|yaml)\.(safe_)?loads?$/;

/** A project's function behind a decorator that is not modelled, which may change its arguments and result. */
export class OpaqueWrapper extends Native {
  readonly typeName = "function";
  constructor(readonly wrapped: Value) {
    super();
  }

  override parts(): Value[] {
    return [this.wrapped];
  }

  override call(vm: Interpreter, args: Arguments): Value {
    vm.watcher?.passedOpaqueWrapper?.();
    const passed = args.withFirst();
    const parameters = this.wrapped instanceof PyFunction ? this.wrapped.node.parameters : [];
    const required = parameters.filter(
      (parameter) => !parameter.default && parameter.mode !== "rest" && parameter.mode !== "keywords",
    );
    if (required.length > args.positional.length + args.keywords.size) passed.lenient = "data";
    return call(vm, this.wrapped, passed);
  }

  override attribute(vm: Interpreter, name: string, site: Span): Value {
    return getAttribute(vm, this.wrapped, name, site);
  }

  override bind(_vm: Interpreter, self: Value | undefined): Value {
    return self === undefined ? this : new BoundMethod(self, this);
  }
}

export function decorateByUnknown(vm: Interpreter, decorator: Unknown, args: Arguments): Value {
  const [target = null] = args.positional;
  for (const library of vm.codebase.libraries) {
    const answer = library.callUnknown?.(vm, decorator, args);
    if (answer !== undefined) return answer;
  }
  if (target instanceof PyClass) target.unknownBase ??= decorator;
  return target instanceof PyFunction || target instanceof Native ? new OpaqueWrapper(target) : target;
}

function noteChange(vm: Interpreter, target: Unknown, method: string, args: Arguments): void {
  changeUnknown(vm, target);
  const value = args.positional.at(-1);
  if (value === undefined || !ADDING_METHODS.has(method)) return;
  const items = method === "extend" ? itemsOf(vm, value, args.site) : [certain(value)];
  const repeats = vm.repetition !== undefined;
  for (const item of items)
    (target.added ??= []).push({
      value: item.value,
      when: item.when === ALWAYS ? vm.path : item.when,
      repeats: repeats || item.repeats,
    });
}

/** Functions handed to unknown code may be called by it, and what they build may end up anywhere. */
function runHandedFunctions(vm: Interpreter, code: readonly Value[], site: Span): boolean {
  let mayHoldComponents = false;
  for (const value of code) {
    const inner = functionIn(value);
    if (!inner) continue;
    const {
      raised: { length: raised },
      serverRuns,
    } = vm;
    const args = unknownArguments(site, "data");
    const reach = reachOf(vm, [value]);
    vm.assuming(openCondition(), () => {
      const result = reach.library
        ? call(vm, value, args)
        : skipCall(vm, inner.callee, inner.self === undefined ? args : args.withFirst(inner.self), reach.unreadValue);
      escape(vm, [result]);
      mayHoldComponents ||= result instanceof Unknown && result.mayHoldComponents;
    });
    vm.raised.length = raised;
    // A server in another thread holds up nothing here.
    vm.serverRuns = serverRuns;
  }
  return mayHoldComponents;
}

export function callUnknown(vm: Interpreter, callee: Unknown, args: Arguments): Value {
  if (callee.wraps !== undefined) return new OpaqueWrapper(callee.wraps).call(vm, args);
  for (const library of vm.codebase.libraries) {
    const answer = library.callUnknown?.(vm, callee, args);
    if (answer !== undefined) return answer;
  }
  vm.inexactSteps++;
  vm.watcher?.calledUnknown?.(callee, args);
  const values = args.values();
  const code = escape(vm, values);
  const method = callee.derivation?.operation === "attribute" ? callee.derivation.name : "";
  const receiver = callee.derivation?.operands[0];
  if (receiver instanceof Unknown && CHANGING_METHODS.has(method)) noteChange(vm, receiver, method, args);

  const derivation = {
    operation: "call",
    name: args.keywords.size > 0 ? [...args.keywords.keys()].join() : "",
    operands: values.toSpliced(0, 0, callee),
  } as const;
  const type = STRING_METHODS.has(method) ? "str" : undefined;
  const { external } = callee;
  const isPure =
    PURE_METHODS.has(method) && (external === undefined || external.startsWith("os.")) && code.length === 0;
  if (isPure) return derive(derivation, args.site, { type, mayHoldComponents: callee.mayHoldComponents && !type });

  const isForeign = external !== undefined && !isDataPackage(external);
  const mayHoldComponents =
    runHandedFunctions(vm, code, args.site) ||
    callee.mayHoldComponents ||
    (isForeign && (looksLikeInterface(external) || code.some((value) => !(value instanceof PyFunction)))) ||
    (!type &&
      values.some((value) => value instanceof Unknown && value.mayHoldComponents && value.external === undefined) &&
      isForeign);
  const varies =
    vm.repetition !== undefined ||
    vm.epoch > 0 ||
    callee.varies ||
    values.some((value) => value instanceof Unknown && value.varies);
  const result = deriveFresh(derivation, args.site, { mayHoldComponents, varies, type });
  const [only] = args.positional;
  if (values.length === 1 && only instanceof PyFunction) result.wraps = only;
  return result;
}

/** Whether the value is what a deserialiser returned, rather than a part of that. */
export function isDeserialised(value: Unknown): boolean {
  const callee = value.derivation?.operation === "call" ? value.derivation.operands[0] : undefined;
  return callee instanceof Unknown && DESERIALISERS.test(callee.external ?? "");
}
