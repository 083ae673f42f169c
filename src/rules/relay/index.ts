import type { Rule } from "../rule.ts";
import { duplicateHandler } from "./duplicate-handler.ts";
import { emptyAction } from "./empty-action.ts";
import { invalidEmitter } from "./invalid-emitter.ts";
import { invalidHandler } from "./invalid-handler.ts";
import { missingBridge } from "./missing-bridge.ts";
import { orphanEmitter } from "./orphan-emitter.ts";
import { orphanHandler } from "./orphan-handler.ts";
import { relayInstall } from "./relay-install.ts";

export const relayRules: readonly Rule[] = [
  orphanEmitter,
  orphanHandler,
  duplicateHandler,
  missingBridge,
  emptyAction,
  invalidHandler,
  invalidEmitter,
  relayInstall,
];
