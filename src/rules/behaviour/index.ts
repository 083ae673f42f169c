import type { Rule } from "../rule.ts";
import { lostUpdate } from "./lost-update.ts";
import { phantomFire } from "./phantom-fire.ts";
import { unknownTrigger } from "./unknown-trigger.ts";
import { wholeValueRoundtrip } from "./whole-value-roundtrip.ts";

export const behaviourRules: readonly Rule[] = [unknownTrigger, lostUpdate, phantomFire, wholeValueRoundtrip];
