import type { Rule } from "../rule.ts";
import { syntaxError } from "./syntax-error.ts";
import { unusedSuppression } from "./unused-suppression.ts";

export const sourceRules: readonly Rule[] = [syntaxError, unusedSuppression];
