import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, anyOf, type Condition, mayMeet, NEVER, not, or } from "../../../conditions/condition.ts";
import { Choice, type Option, type Value } from "./value.ts";

/**
 * The options of nested choices that are possible under `within`, each value once; `undefined` when there are too many.
 * Their conditions hold only under `within`. It is left out of them, since a value is read on many paths.
 */
export function flattened(choice: Choice, within: Condition): Option[] | undefined {
  const found = new Map<Value, Condition>();
  const pending: Option[] = [{ when: ALWAYS, value: choice }];
  for (let next; (next = pending.pop());) {
    const { when: outer, value } = next;
    if (!(value instanceof Choice)) {
      if (found.set(value, or(found.get(value) ?? NEVER, outer)).size > LIMITS.options) return undefined;
      continue;
    }
    const possible = value.options.filter(({ when }) => mayMeet(within, when));
    const add = (inner: Value, own: Condition): void => {
      const when = and(outer, own);
      if (mayMeet(within, when)) pending.push({ when, value: inner });
    };
    if (value.fallback !== undefined) add(value.fallback, not(anyOf(possible.map(({ when }) => when))));
    for (const option of possible.reverse()) {
      if (outer === ALWAYS) pending.push(option);
      else add(option.value, option.when);
    }
  }
  return Array.from(found, ([value, when]) => ({ when, value }));
}
