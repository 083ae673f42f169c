import { operate } from "../evaluate/operators.ts";
import { makeSequence } from "../values/sequence.ts";
import { formatField } from "../values/text.ts";
import { Unknown, computed } from "../values/unknown.ts";
import { Instance, type NativeBody, type Value, isPrimitive } from "../values/value.ts";
import { overOptions, pure } from "./native.ts";

/** What `id()` has given for each object. */
const addresses = new WeakMap<object, Value>();

const identity = (name: string): NativeBody =>
  overOptions((_vm, [value = null], { site }) => {
    const isByValue =
      isPrimitive(value) || value instanceof Unknown || (name === "hash" && !(value instanceof Instance));
    if (isByValue) return computed(name, [value], site, "number");
    if (!addresses.has(value)) {
      const varies = "creation" in value && (value.creation.epoch > 0 || value.creation.repetition !== undefined);
      addresses.set(
        value,
        new Unknown("is an object's address", site, { unique: true, type: "number", varies, label: "address" }),
      );
    }
    return addresses.get(value) ?? null;
  });

export function scalarFunctions(): Record<string, NativeBody> {
  return {
    abs: pure("abs", undefined, (_vm, [value]) => (typeof value === "number" ? Math.abs(value) : undefined)),
    round: pure("round", undefined, (_vm, [value, digits]) => {
      // Python rounds a half to the even side.
      const isPlain = typeof value === "number" && digits === undefined && Math.abs(value % 1) !== 0.5;
      return isPlain ? Math.round(value) + 0 : undefined;
    }),
    pow: pure("pow", undefined, (vm, [base = null, exponent = null, modulus], site) =>
      modulus === undefined ? operate(vm, "**", base, exponent, site) : undefined,
    ),
    divmod: (vm, { positional: [a = null, b = null], site }) =>
      makeSequence(vm, "tuple", [operate(vm, "//", a, b, site), operate(vm, "%", a, b, site)]),
    chr: pure("chr", "str", (_vm, [code]) =>
      typeof code === "number" && Number.isInteger(code) && code >= 0 && code <= 0x10ffff
        ? String.fromCodePoint(code)
        : undefined,
    ),
    ord: pure("ord", "number", (_vm, [letter]) => (typeof letter === "string" ? letter.codePointAt(0) : undefined)),
    repr: (vm, args) => formatField(vm, args.get(0) ?? null, "r", "", args.site),
    format: (vm, args) => formatField(vm, args.get(0) ?? null, undefined, args.get(1) ?? "", args.site),
    ...Object.fromEntries(["hex", "oct", "bin", "ascii"].map((name) => [name, pure(name, "str", () => undefined)])),
    id: identity("id"),
    hash: identity("hash"),
  };
}
