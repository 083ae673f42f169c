import { addTo } from "../../../../base/grouping.ts";
import { LIMITS } from "../../../../base/limits.ts";
import type { Condition } from "../../../../conditions/condition.ts";
import type { Source } from "../../../../model/trial.ts";
import type { Span } from "../../../../text/source.ts";
import type { Operation } from "../../../python/evaluate/failures.ts";
import type { Raised, Interpreter, Watcher } from "../../../python/interpreter.ts";
import type { Holder } from "../../../python/runs/holder.ts";
import type { ExceptHandler } from "../../../python/syntax/nodes.ts";
import { partsOf } from "../../../python/values/parts.ts";
import { Unknown } from "../../../python/values/unknown.ts";
import { type Value, Choice } from "../../../python/values/value.ts";
import { PatchValue } from "../../api/updates.ts";

/** An operand that was worked out from what the function was given. */
export interface Operand {
  readonly position: number;
  readonly value: Unknown;
  readonly source: Source;
  /** It is the value itself, or lies inside it. */
  readonly isPart: boolean;
}

export interface Step extends Operation {
  readonly given: readonly Operand[];
  readonly path: Condition;
  readonly statement: Span | undefined;
  readonly repetition: object | undefined;
}

type Origin = Pick<Operand, "source" | "isPart">;

/** What one run on unknown arguments did with them, with a `Patch`, and with what outlives it. */
export class OperationLog {
  readonly steps: Step[] = [];
  readonly caught: { readonly raised: Raised; readonly handler: ExceptHandler }[] = [];
  readonly writingStatements = new Map<Holder, Span[]>();
  readonly roots = new Map<Value, Source>();
  /** Something was left out. */
  isCut = false;
  private readonly origins = new Map<Unknown, Origin | undefined>();

  constructor(private readonly context: ReadonlyMap<string, Value>) {}

  private originOf(value: Value | undefined, depth = 0): Origin | undefined {
    if (!(value instanceof Unknown) || !value.varies || depth > LIMITS.valueDepth) return undefined;
    const { derivation } = value;
    if (!derivation) {
      const isTrigger = value === this.context.get("triggered_id") || value === this.context.get("triggered");
      const source = isTrigger ? "trigger" : this.roots.get(value);
      return source === undefined ? undefined : { source, isPart: true };
    }
    if (this.origins.has(value)) return this.origins.get(value);
    const { operation, name, operands } = derivation;
    const outer = this.originOf(operands[0], depth + 1);
    const source = (outer ?? this.originOf(operands[1], depth + 1))?.source;
    const isPart = outer?.isPart === true && (operation === "element" || (operation === "item" && name === ""));
    const origin = source === undefined ? undefined : { source, isPart };
    this.origins.set(value, origin);
    return origin;
  }

  /** Without a condition on the way, so that it costs nothing. */
  private givenAmong(operands: readonly Value[]): Operand[] {
    const given: Operand[] = [];
    operands.forEach((operand, position) => {
      for (const value of operand instanceof Choice ? partsOf(operand) : [operand]) {
        const origin = this.originOf(value);
        if (origin && value instanceof Unknown) given.push({ position, value, ...origin });
      }
    });
    return given;
  }

  watcher(vm: Interpreter): Watcher {
    return {
      applying: (operation) => {
        const given = this.givenAmong(operation.operands);
        if (given.length === 0 && !operation.operands.some((operand) => operand instanceof PatchValue)) return;
        const { path, repetition, frame } = vm;
        if (this.steps.length >= LIMITS.tracedEvents) this.isCut = true;
        else this.steps.push({ ...operation, given, path, repetition, statement: frame.statement });
      },
      caught: (raised, handler) => this.caught.push({ raised, handler }),
      writingShared: (holder) => {
        if (vm.frame.statement) addTo(this.writingStatements, holder, vm.frame.statement);
      },
    };
  }
}
