import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { getAttribute } from "../evaluate/attributes.ts";
import { call, callWith } from "../evaluate/calls.ts";
import type { Interpreter } from "../interpreter.ts";
import { BoundMethod, Native, NativeFunction, type PyClass, type Value } from "../values/value.ts";

export class Property extends Native {
  readonly typeName = "property";
  constructor(
    readonly getter: Value,
    readonly setter?: Value,
  ) {
    super();
  }

  override parts(): Value[] {
    return [this.getter];
  }

  override bind(vm: Interpreter, self: Value | undefined, _cls: PyClass, site: Span): Value {
    return self === undefined ? this : callWith(vm, this.getter, [self], site);
  }

  override attribute(_vm: Interpreter, name: string): Value | undefined {
    if (name === "fget") return this.getter;
    if (name === "fset") return this.setter;
    if (name === "getter") return new NativeFunction(name, (_, args) => new Property(args.get(0) ?? null, this.setter));
    if (name === "setter") return new NativeFunction(name, (_, args) => new Property(this.getter, args.get(0)));
    return name === "deleter" ? new NativeFunction(name, () => this) : undefined;
  }
}

export class StaticMethod extends Native {
  readonly typeName = "staticmethod";
  constructor(readonly wrapped: Value) {
    super();
  }

  override parts(): Value[] {
    return [this.wrapped];
  }

  override bind(): Value {
    return this.wrapped;
  }

  override call(vm: Interpreter, args: Arguments): Value {
    return call(vm, this.wrapped, args);
  }

  override attribute(vm: Interpreter, name: string, site: Span): Value {
    return name === "__func__" ? this.wrapped : getAttribute(vm, this.wrapped, name, site);
  }
}

export class ClassMethod extends Native {
  readonly typeName = "classmethod";
  constructor(readonly wrapped: Value) {
    super();
  }

  override parts(): Value[] {
    return [this.wrapped];
  }

  override bind(vm: Interpreter, _self: Value | undefined, cls: PyClass, site: Span): Value {
    return this.wrapped instanceof Property
      ? this.wrapped.bind(vm, cls, cls, site)
      : new BoundMethod(cls, this.wrapped);
  }

  override attribute(_vm: Interpreter, name: string): Value | undefined {
    return name === "__func__" ? this.wrapped : undefined;
  }
}
