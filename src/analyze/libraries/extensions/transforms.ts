import type { Span } from "../../../text/source.ts";
import { itemsOf } from "../../python/evaluate/iteration.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { isCertain } from "../../python/values/sequence.ts";
import { Instance, NativeMethod, PyClass, type Value } from "../../python/values/value.ts";
import { prefixCallbacks } from "./prefix.ts";
import {
  type Rewrite,
  addMissingOutput,
  block,
  breakCycles,
  dropTriggers,
  joinGroups,
  joinOperators,
  multiplex,
  passLogger,
} from "./rewrites.ts";

/** What each transform does. Those with nothing listed change values at run time only. */
const REWRITES: Readonly<Record<string, readonly Rewrite[]>> = {
  BaseModelTransform: [],
  BlockingCallbackTransform: [block],
  CycleBreakerTransform: [breakCycles],
  DataclassTransform: [],
  GroupTransform: [joinGroups],
  LoadingTransform: [],
  LogTransform: [passLogger, multiplex],
  MultiplexerTransform: [multiplex],
  NoOutputTransform: [addMissingOutput],
  OperatorTransform: [joinOperators, multiplex],
  PrefixIdTransform: [prefixCallbacks],
  SerializationTransform: [],
  ServersideOutputTransform: [],
  TriggerTransform: [dropTriggers],
};

/** The methods by which a subclass changes callbacks or layout. */
const HOOKS = [
  "apply",
  "apply_serverside",
  "apply_clientside",
  "layout",
  "transform_layout",
  "get_dependent_transforms",
];

const initialisePrefix = new NativeMethod((_vm, self, args) => {
  for (const [index, name] of ["prefix", "prefix_func", "escape"].entries())
    self.attributes.set(name, args.get(index, name) ?? null);
  return null;
});

export class TransformClasses {
  readonly base = new PyClass("DashTransform");
  readonly byName = new Map(
    [...Object.keys(REWRITES), "StatefulDashTransform"].map((name) => {
      const attributes = new Map<string, Value>(name === "PrefixIdTransform" ? [["__init__", initialisePrefix]] : []);
      return [name, new PyClass(name, [this.base], attributes)];
    }),
  );
}

export function makeTransform(vm: Interpreter, name: string): Instance {
  const { byName, base } = vm.singleton(TransformClasses);
  return new Instance(byName.get(name) ?? base, vm.creation());
}

export interface Transform {
  readonly instance: Instance;
  readonly rewrites: readonly Rewrite[];
  readonly isPrefix: boolean;
}

export interface Transforms {
  readonly known: readonly Transform[];
  /** One of them is the project's own, or could not be told, and so may rewrite anything. */
  readonly hasOpaque: boolean;
}

export function readTransforms(vm: Interpreter, list: Value, site: Span): Transforms {
  const { base, byName } = vm.singleton(TransformClasses);
  const known: Transform[] = [];
  let hasOpaque = false;
  for (const item of itemsOf(vm, list, site)) {
    const options = optionsOf(vm, item.value);
    for (const { value: instance } of options) {
      if (!(instance instanceof Instance && instance.cls.mro.includes(base))) {
        hasOpaque = true;
        continue;
      }
      const name = instance.cls.mro.find((cls) => byName.get(cls.name) === cls)?.name ?? "";
      const isPrefix = name === "PrefixIdTransform";
      const isDoubtful =
        !isCertain(item) || options.length > 1 || (instance.attributes.get("prefix_func") ?? null) !== null;
      hasOpaque ||= HOOKS.some((hook) => instance.cls.lookUp(hook) !== undefined) || (isPrefix && isDoubtful);
      known.push({ instance, rewrites: REWRITES[name] ?? [], isPrefix });
    }
  }
  return { known, hasOpaque };
}
