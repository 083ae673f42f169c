import type { Rule } from "../rule.ts";
import { unavailableApi } from "./unavailable-api.ts";
import { unknownProperty } from "./unknown-property.ts";

export const apiRules: readonly Rule[] = [unknownProperty, unavailableApi];
