import type { Span } from "../../../text/source.ts";
import { firstArgument, overOptions, unfollowedCall } from "../builtins/native.ts";
import { nativeType, toDict } from "../builtins/types.ts";
import { Arguments } from "../evaluate/arguments.ts";
import { findAttribute, getAttribute } from "../evaluate/attributes.ts";
import { call, callWith } from "../evaluate/calls.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { hashOf } from "../values/dict.ts";
import { certain, exactValues, makeSequence } from "../values/sequence.ts";
import { Unknown } from "../values/unknown.ts";
import {
  BoundMethod,
  Instance,
  isPrimitive,
  Native,
  NativeFunction,
  type Option,
  type PyClass,
  PyFunction,
  type Value,
} from "../values/value.ts";
import { optionalDecorator } from "./calls.ts";

export class Partial extends Native {
  readonly typeName = "partial";
  private readonly attributes = new Map<string, Value>();

  constructor(
    readonly callee: Value,
    readonly given: Arguments,
  ) {
    super();
  }

  override parts(): Value[] {
    return [this.callee, ...this.given.values()];
  }

  override call(vm: Interpreter, args: Arguments): Value {
    const all = new Arguments(args.site);
    for (const part of [this.given, args]) {
      for (const [index, item] of part.items().entries()) all.add(item, part.spanOf(index));
      for (const [name, keyword] of part.keywords) all.setKeyword(name, keyword);
      all.moreKeywords ??= part.moreKeywords;
    }
    all.lenient = args.lenient;
    return call(vm, this.callee, all);
  }

  override attribute(vm: Interpreter, name: string): Value | undefined {
    if (name === "func") return this.callee;
    if (name === "args") return makeSequence(vm, "tuple", this.given.positional);
    if (name !== "keywords") return this.attributes.get(name);
    const keywords = this.given.withFirst();
    keywords.positional.length = keywords.uncertain.length = 0;
    return toDict(vm, keywords);
  }

  override setAttribute(_vm: Interpreter, name: string, value: Value): void {
    this.attributes.set(name, value);
  }
}

class PartialMethod extends Partial {
  override bind(_vm: Interpreter, self: Value | undefined): Value {
    return self === undefined ? this : new Partial(new BoundMethod(self, this.callee), this.given);
  }
}

/** Results that are given again, as long as the run that made them has surely happened. */
class Memory {
  private readonly results = new Map<string, Option>();

  recall(vm: Interpreter, key: string, make: () => Value): Value {
    const old = this.results.get(key);
    if (old && vm.decide(old.when)) return old.value;
    const value = make();
    this.results.set(key, { value, when: vm.path });
    vm.journal.onRollBack(() => (old ? this.results.set(key, old) : this.results.delete(key)));
    return value;
  }
}

class Cached extends Native {
  readonly typeName = "function";
  private readonly memory = new Memory();
  constructor(readonly wrapped: Value) {
    super();
  }

  override parts(): Value[] {
    return [this.wrapped];
  }

  override call(vm: Interpreter, args: Arguments): Value {
    if (args.isOpen || args.lenient) return call(vm, this.wrapped, args);
    const key = JSON.stringify([[...args.keywords.keys()], args.values().map((value) => hashOf(value))]);
    return this.memory.recall(vm, key, () => call(vm, this.wrapped, args));
  }

  override attribute(vm: Interpreter, name: string, site: Span): Value {
    return name === "__wrapped__" ? this.wrapped : getAttribute(vm, this.wrapped, name, site);
  }

  override bind(_vm: Interpreter, self: Value | undefined): Value {
    return self === undefined ? this : new BoundMethod(self, this);
  }
}

class CachedProperty extends Cached {
  override bind(vm: Interpreter, self: Value | undefined, _cls?: PyClass, site = vm.frame.statement): Value {
    return self === undefined || !site ? this : this.call(vm, new Arguments(site, [self]));
  }
}

function updateWrapper(vm: Interpreter, wrapper: Value, wrapped: Value, site: Span): Value {
  if (!(wrapper instanceof PyFunction || wrapper instanceof Instance)) return wrapper;
  const attributes = wrapper instanceof Instance ? wrapper.attributes : (wrapper.attributes ??= new Map());
  for (const [name, value] of (wrapped instanceof PyFunction ? wrapped.attributes : undefined) ?? [])
    attributes.set(name, value);
  for (const name of ["__name__", "__module__"]) {
    const value = findAttribute(vm, wrapped, name, site);
    if (value !== undefined) attributes.set(name, value);
  }
  attributes.set("__wrapped__", wrapped);
  return wrapper;
}

function reduce(vm: Interpreter, [combine = null, source = null, ...start]: readonly Value[], args: Arguments): Value {
  const [first, ...others] = exactValues(vm, [...start.map(certain), ...itemsOf(vm, source, args.site)]) ?? [];
  if (first === undefined) return unfollowedCall(vm, "reduce", args);
  return others.reduce((total, value) => callWith(vm, combine, [total, value], args.site), first);
}

export function functoolsModule(): Value {
  const cache = optionalDecorator(
    "cache",
    (value) => !isPrimitive(value) && !(value instanceof Unknown && !value.wraps),
    (_vm, target) => new Cached(target),
  );
  return new NativeModule("functools", {
    partial: nativeType("partial", (_vm, args) => new Partial(args.get(0) ?? null, args.withoutFirst())),
    partialmethod: (_vm, args) => new PartialMethod(args.get(0) ?? null, args.withoutFirst()),
    wraps: (vm, outer) =>
      new NativeFunction("wraps", (_, args) =>
        updateWrapper(vm, args.get(0) ?? null, outer.get(0, "wrapped") ?? null, args.site),
      ),
    update_wrapper: (vm, args) =>
      updateWrapper(vm, args.get(0, "wrapper") ?? null, args.get(1, "wrapped") ?? null, args.site),
    cache,
    lru_cache: cache,
    cached_property: (_vm, args) => new CachedProperty(args.get(0) ?? null),
    reduce: overOptions(reduce),
    total_ordering: firstArgument,
    singledispatch: (vm, args) => unfollowedCall(vm, "singledispatch", args),
    singledispatchmethod: (vm, args) => unfollowedCall(vm, "singledispatchmethod", args),
  });
}
