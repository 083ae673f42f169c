import type { Rule } from "../rule.ts";
import { argumentOrder } from "./argument-order.ts";
import { argumentType } from "./argument-type.ts";
import { discardedChange } from "./discarded-change.ts";
import { invalidContext } from "./invalid-context.ts";
import { noneArgument } from "./none-argument.ts";
import { patchRead } from "./patch-read.ts";
import { sharedState } from "./shared-state.ts";
import { staleClick } from "./stale-click.ts";
import { swallowedPreventUpdate } from "./swallowed-prevent-update.ts";
import { unknownKey } from "./unknown-key.ts";
import { unknownOption } from "./unknown-option.ts";

export const bodyRules: readonly Rule[] = [
  noneArgument,
  argumentType,
  argumentOrder,
  unknownKey,
  unknownOption,
  invalidContext,
  swallowedPreventUpdate,
  staleClick,
  discardedChange,
  patchRead,
  sharedState,
];
