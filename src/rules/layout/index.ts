import type { Rule } from "../rule.ts";
import { duplicateId } from "./duplicate-id.ts";
import { invalidPage } from "./invalid-page.ts";
import { lateId } from "./late-id.ts";
import { unknownId } from "./unknown-id.ts";
import { unmatchedPattern } from "./unmatched-pattern.ts";
import { unmountedDependency } from "./unmounted-dependency.ts";
import { unregisteredCallback } from "./unregistered-callback.ts";
import { unstableId } from "./unstable-id.ts";
import { unusedWiring } from "./unused-wiring.ts";

export const layoutRules: readonly Rule[] = [
  duplicateId,
  unknownId,
  lateId,
  unmatchedPattern,
  unmountedDependency,
  invalidPage,
  unregisteredCallback,
  unstableId,
  unusedWiring,
];
