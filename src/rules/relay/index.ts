import type { Rule } from "../rule.ts";

export const relayRules: readonly Rule[] = [];
