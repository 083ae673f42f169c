import type { Arguments } from "../python/evaluate/arguments.ts";
import { getAttribute } from "../python/evaluate/attributes.ts";
import { storeItem } from "../python/evaluate/items.ts";
import type { Interpreter } from "../python/interpreter.ts";
import type { Library } from "../python/library.ts";
import { narrow } from "../python/values/choice.ts";
import { Unknown } from "../python/values/unknown.ts";
import { type Value, Instance, PyClass, PyModule, PyFunction } from "../python/values/value.ts";

/** The name and the receiver of a method of something unknown. */
function methodOf({ derivation }: Unknown): readonly [name: string, receiver: Unknown] | undefined {
  const receiver = derivation?.operands[0];
  return derivation?.operation === "attribute" && receiver instanceof Unknown ? [derivation.name, receiver] : undefined;
}

/** `config.from_object(Settings)` copies the names in capitals. */
function loadSettings(vm: Interpreter, config: Unknown, args: Arguments): Value | undefined {
  const source = narrow(vm, args.get(0, "obj") ?? null);
  const cls = source instanceof Instance ? source.cls : source;
  const tables = [
    ...(cls instanceof PyClass ? cls.mro.map(({ attributes }) => attributes) : []),
    ...(source instanceof Instance ? [source.attributes] : source instanceof PyModule ? [source.scope.names] : []),
  ];
  if (tables.length === 0) return undefined;
  for (const name of new Set(tables.flatMap((table) => [...table.keys()])))
    if (/^[A-Z][A-Z\d_]*$/.test(name))
      storeItem(vm, config, name, getAttribute(vm, source, name, args.site), args.site);
  return null;
}

/** `@cache.memoize(...)` and `@cache.cached(...)` change neither the arguments nor the result. */
function isCacheDecorator({ derivation }: Unknown): boolean {
  const maker = derivation?.operation === "call" ? derivation.operands[0] : undefined;
  const name = maker instanceof Unknown ? methodOf(maker)?.[0] : undefined;
  return name === "memoize" || name === "cached";
}

/** Flask and Flask-Caching stay unknown packages, but for what an app's ids and results pass through. */
export const flask: Library = {
  modules: {},
  callUnknown(vm, callee, args) {
    const [name, receiver] = methodOf(callee) ?? [];
    if (name === "from_object" && receiver && methodOf(receiver)?.[0] === "config")
      return loadSettings(vm, receiver, args);
    const [only] = args.positional;
    return only instanceof PyFunction && isCacheDecorator(callee) ? only : undefined;
  },
};
