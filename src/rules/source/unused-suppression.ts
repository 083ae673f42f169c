import type { Rule } from "../rule.ts";

/** It depends on what the other rules found, so `src/check` reports it once they have run. */
export const unusedSuppression: Rule = {
  name: "unused-suppression",
  level: "warning",
  summary: "A suppression comment that hides nothing",
};
