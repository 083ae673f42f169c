import type { Rule } from "../rule.ts";
import { clientsideName } from "./clientside-name.ts";
import { clientsideSyntax } from "./clientside-syntax.ts";
import { unknownClientsideFunction } from "./unknown-clientside-function.ts";

export const clientsideRules: readonly Rule[] = [clientsideSyntax, unknownClientsideFunction, clientsideName];
