import { firstArgument } from "../builtins/native.ts";
import { AttributeTable } from "../evaluate/attribute-table.ts";
import { call } from "../evaluate/calls.ts";
import { NativeModule } from "../library.ts";
import { BoundMethod, NativeMethod, PyClass, type Value } from "../values/value.ts";

export function typesModule(): Value {
  const initialise = new NativeMethod((vm, self, args) =>
    call(vm, new AttributeTable(self).attribute(vm, "update", args.site), args),
  );
  return new NativeModule("types", {
    SimpleNamespace: new PyClass("SimpleNamespace", [], new Map([["__init__", initialise]])),
    MethodType: (_vm, { positional: [method = null, self = null] }) => new BoundMethod(self, method),
    MappingProxyType: firstArgument,
  });
}
