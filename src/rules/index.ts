import { apiRules } from "./api/index.ts";
import { behaviourRules } from "./behaviour/index.ts";
import { bodyRules } from "./bodies/index.ts";
import { clientsideRules } from "./clientside/index.ts";
import { layoutRules } from "./layout/index.ts";
import { migrationRules } from "./migration/index.ts";
import { relayRules } from "./relay/index.ts";
import type { Rule } from "./rule.ts";
import { setupRules } from "./setup/index.ts";
import { sourceRules } from "./source/index.ts";
import { valueRules } from "./values/index.ts";
import { wiringRules } from "./wiring/index.ts";

export const rules: readonly Rule[] = [
  ...layoutRules,
  ...wiringRules,
  ...behaviourRules,
  ...bodyRules,
  ...apiRules,
  ...valueRules,
  ...setupRules,
  ...clientsideRules,
  ...relayRules,
  ...migrationRules,
  ...sourceRules,
];
