import type { Rule } from "../rule.ts";
import { unusedSuppression } from "./unused-suppression.ts";

export const sourceRules: readonly Rule[] = [unusedSuppression];
