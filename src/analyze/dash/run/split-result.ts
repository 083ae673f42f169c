import { and } from "../../../conditions/condition.ts";
import type { Dependency, Grouping } from "../../../model/callback.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { hashOf } from "../../python/values/dict.ts";
import { escape } from "../../python/values/escape.ts";
import { isCertain, liveItems } from "../../python/values/sequence.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { Dict, type Item, Sequence, unwrapped } from "../../python/values/value.ts";
import { within } from "../api/summarize.ts";

export type Give = (output: Dependency, item: Item) => unknown;

/** Hands each Output its part of a result. What cannot be told apart may be anywhere. */
export function distribute(
  vm: Interpreter,
  shape: Grouping,
  outputs: readonly Dependency[],
  result: Item,
  give: Give,
): void {
  if (shape.kind === "leaf") {
    give(shape.dependency, result);
    return;
  }
  for (const { when, value: option } of optionsOf(vm, result.value, result.when)) {
    const value = unwrapped(option);
    const items = value instanceof Sequence ? within(vm, when, () => liveItems(vm, value)) : [];
    const pass = (inner: Grouping, part: Item | undefined): void => {
      if (part) distribute(vm, inner, outputs, { value: part.value, when: and(when, part.when), repeats: false }, give);
    };
    if (
      shape.kind === "list" &&
      value instanceof Sequence &&
      items.length === shape.items.length &&
      items.every(isCertain)
    ) {
      for (const [index, inner] of shape.items.entries()) pass(inner, items[index]);
    } else if (shape.kind === "dict" && value instanceof Dict && !value.hasVagueKeys) {
      for (const [key, inner] of shape.entries) pass(inner, value.entries.get(hashOf(key)));
    } else {
      escape(vm, [value]);
      const hidden = [value, ...items.map((item) => item.value)].find(
        (part) => part instanceof Unknown && part.mayHoldComponents,
      );
      if (hidden !== undefined) for (const output of outputs) give(output, { value: hidden, when, repeats: false });
    }
  }
}
