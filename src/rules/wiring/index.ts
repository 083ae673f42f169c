import type { Rule } from "../rule.ts";
import { allowDuplicateCollision } from "./allow-duplicate-collision.ts";
import { allowDuplicateInitialCall } from "./allow-duplicate-initial-call.ts";
import { argumentCount } from "./argument-count.ts";
import { circularDependency } from "./circular-dependency.ts";
import { duplicateOutput } from "./duplicate-output.ts";
import { invalidCallback } from "./invalid-callback.ts";
import { invalidId } from "./invalid-id.ts";
import { matchKeyMismatch } from "./match-key-mismatch.ts";
import { returnShape } from "./return-shape.ts";

export const wiringRules: readonly Rule[] = [
  invalidId,
  duplicateOutput,
  allowDuplicateCollision,
  allowDuplicateInitialCall,
  circularDependency,
  matchKeyMismatch,
  invalidCallback,
  argumentCount,
  returnShape,
];
