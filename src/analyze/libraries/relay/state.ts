import type { Dependency } from "../../../model/callback.ts";
import type { Id } from "../../../model/id.ts";
import type { Emission, EmitterSetting, Install, RelayApi, RelayFault } from "../../../model/relay.ts";
import type { Span } from "../../../text/source.ts";
import type { AppState } from "../../dash/api/app-state.ts";
import type { Moment } from "../../dash/api/process.ts";
import type { CallbackFunction } from "../../dash/api/registration.ts";
import { summarize } from "../../dash/api/summarize.ts";
import { Finishers } from "../../dash/extract/finishers.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import type { Instance, Value } from "../../python/values/value.ts";
import { extractRelay } from "./extract.ts";
import type { HandlerRoute, Route } from "./routes.ts";

/** A function and the actions that it is declared for. */
export interface Declaration extends Moment {
  readonly span: Span;
  readonly target: CallbackFunction;
  readonly actions: readonly HandlerRoute[];
  readonly outputs: readonly Dependency[];
  readonly states: readonly Dependency[];
  /** It may have more dependencies or actions than those listed. */
  readonly isOpen: boolean;
}

export interface RegistryState extends Moment {
  readonly instance: Instance;
  /** Missing when it could not be told which. */
  readonly app: AppState | undefined;
  readonly span: Span;
  readonly route: Pick<Route, "bridge"> & { readonly store: Id };
  readonly outputs: readonly Dependency[];
  readonly states: readonly Dependency[];
  /** `state=` is a list, so handlers get a tuple. `undefined` when that is unknown. */
  readonly takesMany: boolean | undefined;
  readonly declarations: Declaration[];
}

export interface InstallState extends Moment, Pick<Install, "span" | "hadLayout" | "addsScript" | "caught"> {
  readonly app: AppState | undefined;
  readonly declarations: readonly Declaration[];
}

/** What dash-relay keeps for a whole Python process. */
export class RelayProcess {
  /** The API whose names the code has used. */
  api: RelayApi | undefined;
  /** The handlers of 2.x. Each `install()` takes those that no earlier one has. */
  readonly declarations: Declaration[] = [];
  readonly registries: RegistryState[] = [];
  readonly installs: InstallState[] = [];
  readonly faults: RelayFault[] = [];
  readonly emissions: Emission[] = [];
  readonly emitterSettings: EmitterSetting[] = [];

  constructor(vm: Interpreter) {
    vm.singleton(Finishers).steps.push((appBuilder) => extractRelay(appBuilder, this));
  }
}

export function relayOf(vm: Interpreter): RelayProcess {
  return vm.singleton(RelayProcess);
}

export function isCaught(vm: Interpreter): boolean {
  return vm.catches("ValueError", "TypeError", "InstallError", "DashRelayError");
}

export function noteFault(vm: Interpreter, fault: RelayFault): void {
  if (!isCaught(vm)) vm.journal.append(relayOf(vm).faults, { ...fault, span: vm.userSite(fault.span) });
}

export function noteSetting(vm: Interpreter, api: RelayApi, name: string, value: Value, site: Span): void {
  if (value === null || isCaught(vm)) return;
  const setting = { api, name, value: summarize(vm, value), span: vm.userSite(site), when: vm.path };
  vm.journal.append(relayOf(vm).emitterSettings, setting);
}
