import type { Rule } from "../rule.ts";
import { relayCandidate } from "./relay-candidate.ts";

export const migrationRules: readonly Rule[] = [relayCandidate];
