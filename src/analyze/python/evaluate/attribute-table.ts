import type { Span } from "../../../text/source.ts";
import { updateDict } from "../builtins/dict-methods.ts";
import type { Interpreter } from "../interpreter.ts";
import { variablesOf } from "../runs/holder.ts";
import { liveEntries, makeDict } from "../values/dict.ts";
import { escape } from "../values/escape.ts";
import { Unknown } from "../values/unknown.ts";
import {
  type Dict,
  Instance,
  type Item,
  Native,
  NativeFunction,
  type PyModule,
  unwrapped,
  type Value,
} from "../values/value.ts";
import { getAttribute, setAttribute, setOwnAttribute } from "./attributes.ts";
import { getItem } from "./items.ts";
import { itemsOf } from "./iteration.ts";

/** `obj.__dict__`, `vars(obj)` or `globals()`: a dict whose changes reach the object. */
export class AttributeTable extends Native {
  readonly typeName = "dict";
  constructor(private readonly holder: Instance | PyModule) {
    super();
  }

  snapshot(vm: Interpreter): Dict {
    const { holder } = this;
    const table = holder instanceof Instance ? holder : holder.scope;
    vm.noteRead(table.creation, table);
    const dict = makeDict(vm, variablesOf(table));
    if (holder instanceof Instance) dict.rest = holder.rest;
    return dict;
  }

  override item(vm: Interpreter, key: Value, site: Span): Value {
    return getItem(vm, this.snapshot(vm), key, site);
  }

  override iterate(vm: Interpreter, site: Span): readonly Item[] {
    return itemsOf(vm, this.snapshot(vm), site);
  }

  override setItem(vm: Interpreter, key: Value, value: Value, site: Span): void {
    const name = unwrapped(key);
    if (typeof name !== "string") setUnknownAttribute(vm, this.holder, value, site);
    else if (this.holder instanceof Instance) setOwnAttribute(vm, this.holder, name, value);
    else setAttribute(vm, this.holder, name, value, site);
  }

  override attribute(vm: Interpreter, name: string, site: Span): Value {
    if (name !== "update") return getAttribute(vm, this.snapshot(vm), name, site);
    return new NativeFunction(name, (_, args) => {
      const source = updateDict(vm, makeDict(vm), args);
      if (source.rest) setUnknownAttribute(vm, this.holder, source.rest, site);
      for (const entry of liveEntries(vm, source)) this.setItem(vm, entry.key, entry.value, site);
      return null;
    });
  }
}

/** An attribute is set under a name that is not known. */
export function setUnknownAttribute(vm: Interpreter, holder: Value, value: Value, site: Span): void {
  const mayHoldComponents = escape(vm, [value]).length > 0 || (value instanceof Unknown && value.mayHoldComponents);
  if (!(holder instanceof Instance)) return;
  vm.write(holder);
  holder.rest = new Unknown("is set under a name that is not known", site, { mayHoldComponents });
}
