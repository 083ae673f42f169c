import type { Rule } from "../rule.ts";
import { deadLink } from "./dead-link.ts";
import { missingSetup } from "./missing-setup.ts";

export const setupRules: readonly Rule[] = [missingSetup, deadLink];
