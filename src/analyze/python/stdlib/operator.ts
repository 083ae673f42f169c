import type { Span } from "../../../text/source.ts";
import { getAttribute } from "../evaluate/attributes.ts";
import { getItem } from "../evaluate/items.ts";
import { operate } from "../evaluate/operators.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import type { BinaryOperator } from "../syntax/nodes.ts";
import { makeSequence } from "../values/sequence.ts";
import { type NativeBody, NativeFunction, type Value } from "../values/value.ts";

function getter(read: (vm: Interpreter, holder: Value, key: Value, site: Span) => Value): NativeBody {
  return (_vm, keys) =>
    new NativeFunction("getter", (vm, { positional: [holder = null], site }) => {
      if (keys.isOpen) return vm.unfollowed(site);
      const values = keys.positional.map((key) => read(vm, holder, key, site));
      return values.length === 1 ? (values[0] ?? null) : makeSequence(vm, "tuple", values);
    });
}

function binary(operator: BinaryOperator): NativeBody {
  return (vm, { positional: [left = null, right = null], site }) => operate(vm, operator, left, right, site);
}

export function operatorModule(): Value {
  return new NativeModule("operator", {
    itemgetter: getter(getItem),
    attrgetter: getter((vm, holder, path, site) =>
      typeof path === "string"
        ? path.split(".").reduce((value, name) => getAttribute(vm, value, name, site), holder)
        : vm.unfollowed(site),
    ),
    getitem: (vm, { positional: [holder = null, key = null], site }) => getItem(vm, holder, key, site),
    add: binary("+"),
    concat: binary("+"),
    iconcat: binary("+"),
    sub: binary("-"),
    mul: binary("*"),
    or_: binary("|"),
  });
}
