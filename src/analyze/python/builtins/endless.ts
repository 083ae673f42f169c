import { ALWAYS } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import { type Creation, type Item, Native, type Value } from "../values/value.ts";

/** An iterator without end, such as `itertools.count()`. */
export class Endless extends Native {
  readonly typeName = "iterator";
  private taken: number | undefined = 0;

  constructor(
    private readonly creation: Creation,
    /** The value at a position, or at one that is not known. */
    private readonly valueAt: (position: number | undefined, site: Span) => Value,
  ) {
    super();
  }

  advance(vm: Interpreter, site: Span): Value {
    const { path, epoch, repetition } = this.creation;
    const position = epoch === vm.epoch && repetition === vm.repetition ? this.taken : undefined;
    this.taken = position !== undefined && path === vm.path ? position + 1 : undefined;
    return this.valueAt(position, site);
  }

  override iterate(_vm: Interpreter, site: Span): readonly Item[] {
    this.taken = undefined;
    return [{ value: this.valueAt(undefined, site), when: ALWAYS, repeats: true }];
  }
}
