import { LIMITS } from "../../../../base/limits.ts";
import type { Condition } from "../../../../conditions/condition.ts";
import type { Span } from "../../../../text/source.ts";
import type { Interpreter, Watcher } from "../../../python/interpreter.ts";
import { partsOf } from "../../../python/values/parts.ts";
import { Unknown } from "../../../python/values/unknown.ts";
import { isPrimitive, type Value } from "../../../python/values/value.ts";
import { PatchValue } from "../../api/updates.ts";

export interface Comparison {
  readonly operator: string;
  readonly sides: readonly [Value, Value];
  readonly site: Span;
  readonly path: Condition;
}

/** An unknown's method is called, or an item or attribute of it is set or deleted. */
export interface Use {
  readonly target: Value | undefined;
  /** The method; `=` or `del`; empty for the call of a plain function. */
  readonly name: string;
  readonly values: readonly Value[];
  readonly path: Condition;
}

/** What one run of a callback did with values that it did not know. */
export class Trace {
  readonly comparisons: Comparison[] = [];
  readonly uses: Use[] = [];
  /** Something was left out. */
  isCut = false;

  watcher(vm: Interpreter): Watcher {
    const note = <Event>(events: Event[], event: Event): void => {
      if (events.length < LIMITS.tracedEvents) events.push(event);
      else this.isCut = true;
    };
    return {
      compared: (operator, left, right, site) => {
        if (!isPrimitive(left) || !isPrimitive(right))
          note(this.comparisons, { operator, sides: [left, right], site, path: vm.path });
      },
      stored: (target, key, value) => {
        if (target instanceof Unknown || target instanceof PatchValue)
          note(this.uses, {
            target,
            name: value === undefined ? "del" : "=",
            values: [key, value ?? null],
            path: vm.path,
          });
      },
      calledUnknown: ({ derivation }, args) => {
        const method = derivation?.operation === "attribute" ? derivation : undefined;
        note(this.uses, {
          target: method?.operands[0],
          name: method?.name ?? "",
          values: args.values(),
          path: vm.path,
        });
      },
    };
  }
}

function sourcesOf(value: Value): readonly Value[] {
  return value instanceof Unknown ? [...(value.derivation?.operands ?? []), ...partsOf(value)] : partsOf(value);
}

/** The values themselves, and all that went into them. */
export function ingredientsOf(values: readonly Value[], most = LIMITS.tracedValues): Set<Value> {
  const found = new Set(values);
  for (const value of found) {
    if (found.size < most) for (const part of sourcesOf(value)) if (!isPrimitive(part)) found.add(part);
  }
  return found;
}
