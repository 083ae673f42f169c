import { type Span } from "../../../text/source.ts";
import { updateDict } from "../../python/builtins/dict-methods.ts";
import { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { liveEntries, makeDict } from "../../python/values/dict.ts";
import { Native, NativeFunction, type Value } from "../../python/values/value.ts";
import type { AppState } from "./app-state.ts";

export class Config extends Native {
  readonly typeName = "AttributeDict";
  constructor(private readonly app: AppState) {
    super();
  }

  override attribute(vm: Interpreter, name: string, site: Span): Value | undefined {
    if (name === "assets_folder" || name === "pages_folder")
      return this.app.folderOption(vm, name, name.replace("_folder", ""));
    if (name !== "update") return this.app.option(name);
    return new NativeFunction(name, (_, args) => {
      for (const [key, value] of keywordsAndEntries(vm, args)) this.setItem(vm, key, value, site);
      return null;
    });
  }

  override item(vm: Interpreter, key: Value, site: Span): Value | undefined {
    return typeof key === "string" ? this.attribute(vm, key, site) : undefined;
  }

  override setAttribute(vm: Interpreter, name: string, value: Value, site: Span): void {
    this.app.set(vm, `config.${name}`, value, site);
  }

  override setItem(vm: Interpreter, key: Value, value: Value, site: Span): void {
    if (typeof key === "string") this.setAttribute(vm, key, value, site);
  }
}

function keywordsAndEntries(vm: Interpreter, args: Arguments): (readonly [Value, Value])[] {
  return liveEntries(vm, updateDict(vm, makeDict(vm), args)).map(({ key, value }) => [key, value] as const);
}
