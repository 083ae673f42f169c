import { NEVER } from "../../../conditions/condition.ts";
import type { Interpreter } from "../interpreter.ts";
import {
  MAX_BODY_DATA_WORK,
  MAX_BODY_WORK,
  MAX_LATE_BODY_WORK,
  MAX_PROCESS_WORK,
  MAX_SHORT_FUNCTION_LENGTH,
  MAX_STARTUP_DATA_WORK,
  MIN_DATA_CALL_STEPS,
} from "../limits.ts";
import { isCertain } from "../values/sequence.ts";
import { Unknown } from "../values/unknown.ts";
import {
  Choice,
  Dict,
  Instance,
  Native,
  PyClass,
  PyFunction,
  Sequence,
  Text,
  type Value,
  isPrimitive,
} from "../values/value.ts";
import type { Arguments } from "./arguments.ts";
import { invoke } from "./functions.ts";
import { skipCall } from "./skipped-calls.ts";

const MAX_INSPECTED = 300;

/** Whether the values are data alone, with no library object or code inside, and whether any of it is unknown. */
function inspect(values: readonly Value[], isArgument: boolean): "known" | "vague" | "more-than-data" {
  let isVague = false;
  const pending = new Set(values);
  for (const value of pending) {
    if (isPrimitive(value)) continue;
    let inner: readonly Value[] = [];
    if (value instanceof Unknown) {
      if (value.mayHoldComponents && !isArgument) return "more-than-data";
      isVague = true;
      inner = value.added?.map((item) => item.value) ?? [];
    } else if (value instanceof Choice) {
      isVague = true;
      inner = [...value.options.map((option) => option.value), value.fallback ?? null];
    } else if (value instanceof Sequence || value instanceof Dict) {
      const items = value instanceof Dict ? [...value.entries.values()] : value.items;
      isVague ||= !items.every(isCertain);
      inner = items.map((item) => item.value);
    } else if (value instanceof Text) isVague = true;
    else if (
      value instanceof PyFunction ||
      (value instanceof Instance && (value.payload || !value.cls.definition)) ||
      (value instanceof Native && !value.text)
    )
      return "more-than-data";
    for (const item of inner) if (!isPrimitive(item) && pending.size < MAX_INSPECTED) pending.add(item);
  }
  return isVague ? "vague" : "known";
}

function kindOf(value: Value): string {
  if (isPrimitive(value)) return JSON.stringify(value);
  return value instanceof Instance
    ? value.cls.name
    : value instanceof Sequence
      ? "[]"
      : value instanceof Dict
        ? "{}"
        : "?";
}

/** Whether no code that the call can run knows of a modelled library, going by imports. */
function isBeyondLibraries(vm: Interpreter, callee: PyFunction, args: Arguments): boolean {
  const { dataFiles } = vm.codebase;
  if (!dataFiles.has(callee.node.file) || callee.closure.kind === "function") return false;
  return args.values().every((value) => {
    const cls = value instanceof Instance ? value.cls : value;
    return (
      !(cls instanceof PyClass) || cls.mro.every(({ definition }) => !definition || dataFiles.has(definition.span.file))
    );
  });
}

/** Once a run has spent long in modules that cannot build anything, their long functions are not followed on unknown data. */
function callDataModule(vm: Interpreter, callee: PyFunction, args: Arguments): Value {
  const { node } = callee;
  const { budget } = vm;
  const spent = budget.dataWork + (budget.dataSince === undefined ? 0 : vm.work - budget.dataSince);
  const isLong = node.end - node.start > MAX_SHORT_FUNCTION_LENGTH;
  if (isLong && spent > (vm.epoch > 0 ? MAX_BODY_DATA_WORK : MAX_STARTUP_DATA_WORK)) {
    const values = args.values();
    const inspected = inspect(
      [...values, ...values.flatMap((value) => (value instanceof Instance ? [...value.attributes.values()] : []))],
      true,
    );
    if (inspected === "vague" || (inspected === "known" && vm.epoch > 0 && budget.dataSince !== undefined))
      return skipCall(vm, callee, args, false);
  }
  if (budget.dataSince !== undefined) return invoke(vm, callee, args);
  const start = (budget.dataSince = vm.work);
  const result = invoke(vm, callee, args);
  budget.dataSince = undefined;
  budget.dataWork += vm.work - start;
  return result;
}

/** Once a long call has shown that it builds nothing and that its result is not known, a like call is not followed again. */
function callOnceOnData(vm: Interpreter, callee: PyFunction, args: Arguments): Value {
  const { dataCalls } = vm.codebase;
  const values = args.values();
  const known = dataCalls.get(callee.node);
  const signature = (): string => `${values.map(kindOf).join()} ${[...args.keywords.keys()].join()}`;
  if (known?.has(signature()) && inspect(values, true) !== "more-than-data") return skipCall(vm, callee, args, false);
  const { work, effects } = vm;
  const result = invoke(vm, callee, args);
  if (
    vm.work - work >= MIN_DATA_CALL_STEPS &&
    vm.effects === effects &&
    vm.path !== NEVER &&
    inspect([result], false) === "vague"
  ) {
    dataCalls.set(callee.node, (known ?? new Set<string>()).add(signature()));
  }
  return result;
}

/** Apps spend most of their code on data, which says little about their wiring. This keeps that cheap. */
export function invokeUnlessData(vm: Interpreter, callee: PyFunction, args: Arguments): Value {
  if (vm.epoch > 0 && !vm.frame.callee) return invoke(vm, callee, args);
  if (isBeyondLibraries(vm, callee, args)) return callDataModule(vm, callee, args);
  if (vm.epoch > 0 && vm.work - vm.budget.start > (vm.work > MAX_PROCESS_WORK ? MAX_LATE_BODY_WORK : MAX_BODY_WORK))
    return skipCall(vm, callee, args, true);
  // What a closure does hangs on more than its arguments.
  return (vm.epoch === 0 && vm.isMain) || callee.closure.kind === "function"
    ? invoke(vm, callee, args)
    : callOnceOnData(vm, callee, args);
}
