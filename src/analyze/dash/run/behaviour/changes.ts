import { LIMITS } from "../../../../base/limits.ts";
import type { DiscardedChange, SharedChange, SharedName } from "../../../../model/behaviour.ts";
import { type Span, textOf } from "../../../../text/source.ts";
import type { Interpreter } from "../../../python/interpreter.ts";
import { sharedWritesOf } from "../../../python/runs/isolate.ts";
import { Sequence, Dict } from "../../../python/values/value.ts";
import type { BodyRun } from "../bodies.ts";
import type { Step, Operand } from "./operations.ts";
import { ingredientsOf } from "./trace.ts";

const CHANGING_METHODS = new Set(["append", "extend", "insert", "update", "remove", "clear", "sort", "reverse"]);

function changedOperand({ kind, name, given }: Step): Operand | undefined {
  const changes = kind === "store" || (kind === "attribute" && CHANGING_METHODS.has(name));
  return changes ? given.find(({ position, isPart }) => position === 0 && isPart) : undefined;
}

/** The arguments that the function changes, and then neither reads, returns nor hands on. */
export function discardedChangesOf(vm: Interpreter, run: BodyRun): DiscardedChange[] {
  const { operations, trace, sources, exits, invocation } = run;
  const changes = operations.steps.flatMap((step, index) => {
    const changed = changedOperand(step);
    return changed ? [{ step, index, ...changed }] : [];
  });
  if (changes.length === 0 || operations.isCut || trace.isCut || vm.isOverBudget) return [];
  const handedOn = ingredientsOf([
    ...[...exits, ...invocation.setProps.map(({ item }) => item)].map(({ value }) => value),
    ...sharedWritesOf(vm).map(({ value = null }) => value),
    ...trace.uses.flatMap(({ values }) => values),
  ]);
  if (handedOn.size >= LIMITS.tracedValues) return [];
  return [...sources].flatMap(([argument, dependency]) => {
    const own = changes.filter(({ source }) => source === dependency);
    const [first] = own;
    if (!first || handedOn.has(argument)) return [];
    const isRead = operations.steps.some(({ given, statement, repetition }, index) => {
      if (own.some(({ step }) => step.statement === statement)) return false;
      // A later pass of a loop sees what an earlier one changed.
      const isInLoop = ({ value }: Operand): boolean =>
        own.some((change) => change.value === value && repetition && change.step.repetition === repetition);
      return given.some((operand) => operand.source === dependency && (index > first.index || isInLoop(operand)));
    });
    return isRead ? [] : [{ dependency, span: first.step.statement ?? first.step.site }];
  });
}

/** A cache, which keeps a result under a key that is not fixed, and what is set up on first use are left out. */
export function sharedChangesOf(vm: Interpreter, { operations, sources }: BodyRun): SharedChange[] {
  const changes = new Map<SharedName, Span>();
  for (const { holder, name, value } of operations.writingStatements.size > 0 ? sharedWritesOf(vm) : []) {
    const isList = holder instanceof Sequence && holder.type === "list";
    const shared = isList || holder instanceof Dict ? holder : name;
    if (value === undefined || shared === undefined || (!isList && name === undefined) || changes.has(shared)) continue;
    const statements = operations.writingStatements.get(holder) ?? [];
    const span = statements.find((statement) => name === undefined || textOf(statement).includes(name));
    if (!span || vm.codebase.isModel(span.file)) continue;
    const ingredients = [...ingredientsOf([value], LIMITS.scalarOptions)];
    if (isList || ingredients.some((part) => sources.has(part))) changes.set(shared, span);
  }
  return [...changes].map(([name, span]) => ({ name, span }));
}
