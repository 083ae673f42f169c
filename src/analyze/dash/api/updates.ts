import type { Interpreter } from "../../python/interpreter.ts";
import { Instance, type Item, Native, NativeFunction, PyClass, type Value } from "../../python/values/value.ts";

export class NoUpdate {
  readonly cls = new PyClass("NoUpdate");
  readonly value: Instance;
  constructor(vm: Interpreter) {
    this.value = new Instance(this.cls, vm.creation());
  }
}

export function isNoUpdate(vm: Interpreter, value: Value): boolean {
  return value instanceof Instance && value.cls === vm.singleton(NoUpdate).cls;
}

const ADDING_METHODS = new Set(["append", "prepend", "insert", "extend", "update"]);
const OTHER_METHODS = new Set(["remove", "clear", "reverse", "sort"]);

/** `Patch()`, or a place inside one. It remembers what it adds, since that may hold components. */
export class PatchValue extends Native {
  readonly typeName = "Patch";
  constructor(
    private readonly repetition: object | undefined,
    readonly added: Item[] = [],
    /** What takes the place of something that is there. */
    readonly assigned: Item[] = [],
  ) {
    super();
  }

  private note(vm: Interpreter, list: Item[], value: Value): void {
    if (!(value instanceof PatchValue)) list.push({ value, when: vm.path, repeats: vm.repetition !== this.repetition });
  }

  override parts(): Value[] {
    return [...this.added, ...this.assigned].map((item) => item.value);
  }

  override item(): Value {
    return this;
  }

  override attribute(_vm: Interpreter, name: string): Value {
    if (!ADDING_METHODS.has(name) && !OTHER_METHODS.has(name)) return this;
    return new NativeFunction(name, (vm, args) => {
      if (ADDING_METHODS.has(name)) for (const value of args.values()) this.note(vm, this.added, value);
      return null;
    });
  }

  override setItem(vm: Interpreter, _key: Value, value: Value): void {
    this.note(vm, this.assigned, value);
  }

  override setAttribute(vm: Interpreter, _name: string, value: Value): void {
    this.note(vm, this.assigned, value);
  }

  override operate(vm: Interpreter, _operator: string, other: Value): Value {
    this.note(vm, this.added, other);
    return this;
  }
}
