import type { Rule } from "../rule.ts";
import { invalidValue } from "./invalid-value.ts";

export const valueRules: readonly Rule[] = [invalidValue];
