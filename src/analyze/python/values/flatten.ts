import { LIMITS } from "../../../base/limits.ts";
import { and, type Condition, NEVER, not, or } from "../../../conditions/condition.ts";
import { Choice, type Option, type Value } from "./value.ts";

// What `flattened` has yet to go through, and what it has found. It is called too often to make these anew.
const pendingValues: Value[] = [];
const pendingConditions: Condition[] = [];
const foundValues: Value[] = [];
const foundConditions: Condition[] = [];

/** Gives the new count of what is found. */
function note(count: number, when: Condition, value: Value): number {
  let index = 0;
  while (index < count && foundValues[index] !== value) index++;
  foundValues[index] = value;
  foundConditions[index] = index < count ? or(foundConditions[index] as Condition, when) : when;
  return index < count ? count : count + 1;
}

function takeFound(count: number): Option[] {
  const options = new Array<Option>(count);
  for (let index = 0; index < count; index++) {
    options[index] = { when: foundConditions[index] as Condition, value: foundValues[index] as Value };
    foundValues[index] = null;
  }
  return options;
}

/** The options of nested choices, each value once; `undefined` when there are too many. */
export function flattened(choice: Choice, within: Condition): Option[] | undefined {
  let found = 0;
  pendingValues[0] = choice;
  pendingConditions[0] = within;
  for (let count = 1; count > 0;) {
    const value = pendingValues[--count] as Value;
    const outer = pendingConditions[count] as Condition;
    pendingValues[count] = null;
    if (outer === NEVER) continue;
    if (!(value instanceof Choice)) {
      found = note(found, outer, value);
      if (found <= LIMITS.options) continue;
      foundValues.fill(null);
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
  return takeFound(found);
}
