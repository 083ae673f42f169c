import type { Rule } from "../rule.ts";

export const clientsideRules: readonly Rule[] = [];
