import type { Rule } from "../rule.ts";

export const wiringRules: readonly Rule[] = [];
