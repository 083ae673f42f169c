import { inUnknownOrder, someItem } from "../builtins/item-walk.ts";
import { reorder } from "../builtins/list-methods.ts";
import { overOptions, uniqueValue } from "../builtins/native.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import { NativeModule } from "../library.ts";
import type { Unknown } from "../values/unknown.ts";
import { type NativeBody, Sequence, type Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";

/** From this many possible values on, two draws are taken to differ. */
const WIDE_RANGE = 1_000_000;

function unique(type: Unknown["type"]): NativeBody {
  return (vm, { site }) => uniqueValue(vm, site, type);
}

function wholeNumber(name: string): NativeBody {
  return (vm, args) => {
    const [low, high] = args.positional.length === 1 ? [0, ...args.positional] : args.positional;
    const isWide = typeof low === "number" && typeof high === "number" && high - low >= WIDE_RANGE - 1;
    return isWide ? uniqueValue(vm, args.site, "number") : callUnmodelled(vm, name, args);
  };
}

export function uuidModule(): Value {
  return new NativeModule("uuid", {
    uuid1: unique("object"),
    uuid4: unique("object"),
    uuid6: unique("object"),
    uuid7: unique("object"),
  });
}

export function secretsModule(): Value {
  return new NativeModule("secrets", {
    token_hex: unique("str"),
    token_urlsafe: unique("str"),
    token_bytes: unique("object"),
  });
}

export function randomModule(): Value {
  return new NativeModule("random", {
    random: unique("number"),
    randint: wholeNumber("random.randint"),
    randrange: wholeNumber("random.randrange"),
    choice: overOptions((vm, [source = null], { site }) => someItem(vm, itemsOf(vm, source, site), site)),
    shuffle: overOptions((vm, [list]) => (list instanceof Sequence ? reorder(vm, list, inUnknownOrder) : null)),
  });
}
