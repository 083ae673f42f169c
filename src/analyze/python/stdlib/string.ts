import { overOptions } from "../builtins/native.ts";
import { substitute } from "../builtins/string-formatting.ts";
import { toDict } from "../builtins/types.ts";
import { dictItem } from "../evaluate/items.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { toText } from "../values/text.ts";
import { Native, NativeFunction, type Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";

const TEMPLATE_FIELD = /\$(?:\$|([_a-z]\w*)|\{([_a-z]\w*)\})/gi;

class Template extends Native {
  readonly typeName = "Template";
  constructor(private readonly template: string) {
    super();
  }

  override attribute(vm: Interpreter, name: string): Value | undefined {
    if (name === "template") return this.template;
    if (name !== "substitute" && name !== "safe_substitute") return undefined;
    return new NativeFunction(name, (_, args) => {
      const values = toDict(vm, args);
      return substitute(vm, this.template, TEMPLATE_FIELD, args.site, ([whole, bare, braced]) => {
        const key = bare ?? braced;
        return key === undefined
          ? "$"
          : toText(
              vm,
              dictItem(vm, values, key, args.site, name === "substitute" ? undefined : () => whole),
              args.site,
            );
      });
    });
  }
}

export function stringModule(): Value {
  const lowercase = "abcdefghijklmnopqrstuvwxyz";
  return new NativeModule("string", {
    ascii_lowercase: lowercase,
    ascii_uppercase: lowercase.toUpperCase(),
    ascii_letters: lowercase + lowercase.toUpperCase(),
    digits: "0123456789",
    punctuation: "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~",
    Template: overOptions((vm, [template], args) =>
      typeof template === "string" ? new Template(template) : callUnmodelled(vm, "string.Template", args),
    ),
  });
}
