import { concatMap } from "../../../base/concat-map.ts";
import type { Condition } from "../../../conditions/condition.ts";
import type { ApiUse } from "../../../model/app.ts";
import type { LostCallback } from "../../../model/callback.ts";
import { compareSpans, type Span } from "../../../text/source.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import type { Unknown } from "../../python/values/unknown.ts";
import type { Instance, PyModule } from "../../python/values/value.ts";
import type { AppState } from "./app-state.ts";
import type { Registration } from "./registration.ts";

/** When and where in the run something happened. */
export interface Moment {
  /** The path inside `module`, which may itself be imported only under a condition. */
  readonly path: Condition;
  readonly module: PyModule | undefined;
  readonly order: number;
}

/** Code that Dash calls after start-up. */
export interface Phase {
  readonly cause: Extract<LostCallback["cause"], "in-callback" | "in-page-layout" | "in-layout-function">;
  readonly span: Span;
}

/** What Dash keeps for a whole Python process. */
export class DashProcess {
  readonly apps: AppState[] = [];
  /** Those of `dash.callback`, and those on an app that could not be told. */
  readonly registrations: Registration[] = [];
  /** Those that a library holds for an app that has yet to take them. */
  readonly waiting: Registration[] = [];
  /** Every `callback(...)` call that has run, wherever its callback went. */
  readonly places = new Set<Span>();
  /** Every component that has an id. */
  readonly identified = new Set<Instance>();
  /** Functions that a server may call at any time, and that set a layout. */
  readonly lateLayouts: Unknown[] = [];
  phase: Phase | undefined;
  private order = 0;
  /** By name and place. */
  private readonly uses = new Map<string, Map<Span, ApiUse>>();

  constructor(private readonly vm: Interpreter) {}

  now(): Moment {
    this.vm.effects++;
    this.vm.codeUse.registers = true;
    return { path: this.vm.path, module: this.vm.module, order: this.order++ };
  }

  noteUse(name: string, span: Span): void {
    const { vm } = this;
    vm.effects++;
    const uses = this.uses.get(name) ?? new Map<Span, ApiUse>();
    if (uses.has(span) || vm.codebase.isModel(span.file)) return;
    const caught = vm.catches(
      "AttributeError",
      "ImportError",
      "ModuleNotFoundError",
      "TypeError",
      "ObsoleteAttributeException",
    );
    this.uses.set(name, uses);
    vm.journal.put(uses, span, {
      name,
      span,
      when: vm.path,
      caught,
      isOnImport: !vm.isStarted && vm.module !== undefined,
    });
  }

  get apiUses(): ApiUse[] {
    return concatMap(this.uses.values(), (uses) => uses.values()).sort((a, b) => compareSpans(a.span, b.span));
  }
}

export function dashOf(vm: Interpreter): DashProcess {
  return vm.singleton(DashProcess);
}

/** Notes the use of a name that some versions of its library may lack. */
export function noteUse(vm: Interpreter, name: string, span: Span): void {
  dashOf(vm).noteUse(name, span);
}
