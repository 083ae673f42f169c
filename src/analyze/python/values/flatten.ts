import { and, type Condition, NEVER, not, or } from "../../../base/condition.ts";
import type { Interpreter } from "../interpreter.ts";
import { MAX_OPTIONS } from "../limits.ts";
import { Choice, type Option, type Value } from "./value.ts";

interface Found {
  when: Condition;
  readonly value: Value;
}

function note(found: Found[], when: Condition, value: Value): void {
  for (const option of found) {
    if (option.value !== value) continue;
    option.when = or(option.when, when);
    return;
  }
  found.push({ when, value });
}

/** What `flattened` has yet to go through. It is called too often to make these anew. */
const pendingValues: Value[] = [];
const pendingConditions: Condition[] = [];

/** The options of nested choices, each value once; `undefined` when there are too many. */
export function flattened(vm: Interpreter, choice: Choice, within: Condition): Option[] | undefined {
  const found: Found[] = [];
  pendingValues[0] = choice;
  pendingConditions[0] = within;
  for (let count = 1; count > 0;) {
    const value = pendingValues[--count] as Value;
    const outer = pendingConditions[count] as Condition;
    pendingValues[count] = null;
    if (outer === NEVER) continue;
    vm.optionsSeen++;
    if (!(value instanceof Choice)) {
      note(found, outer, value);
      if (found.length <= MAX_OPTIONS) continue;
      pendingValues.fill(null);
      return undefined;
    }
    const { options, fallback } = value;
    if (fallback !== undefined) {
      let covered = NEVER;
      for (const { when } of options) covered = or(covered, when);
      pendingConditions[count] = and(outer, not(covered));
      pendingValues[count++] = fallback;
    }
    for (let index = options.length - 1; index >= 0; index--) {
      const option = options[index] as Option;
      pendingConditions[count] = and(outer, option.when);
      pendingValues[count++] = option.value;
    }
  }
  return found.slice();
}
