import type { Dependency } from "../../model/callback.ts";
import type { FunctionDefinition, Parameter } from "../../analyze/python/syntax/nodes.ts";
import type { Span } from "../../text/source.ts";
import type { ProofFrame, Run, Setting, Variables } from "./run.ts";
import type { CallKind } from "./scenario.ts";
import { runFunction } from "./statements.ts";
import { UNKNOWN, type Value } from "./value.ts";

/** A callback's function, with the parameter that takes each Input and State. */
export interface Subject extends Setting {
  readonly definition: FunctionDefinition;
  readonly parameters: ReadonlyMap<Dependency, Parameter>;
}

export interface ProofRun extends Run {
  readonly returns: ProofFrame["returns"];
}

export function trace(subject: Subject, scenario: CallKind, guide: Run["guide"] = new Map()): ProofRun {
  const { code, contextReads, namesAnInput, definition } = subject;
  const run: Run = {
    code,
    contextReads,
    namesAnInput,
    scenario,
    guide,
    values: new Map(),
    impure: new Set(),
    roots: new Set(),
    effects: [],
    attributeReads: [],
    raises: [],
    doubts: 0,
    steps: 0,
  };
  const variables: Variables = new Map(definition.parameters.map(({ name }) => [name, UNKNOWN]));
  for (const [dependency, { name }] of subject.parameters)
    variables.set(name, scenario.arguments.get(dependency) ?? UNKNOWN);
  const returns = runFunction(run, definition, variables, 0);
  return { ...run, returns };
}

export interface ChangeCriteria {
  readonly outputs: readonly Dependency[];
  /** An `on_error` handler may turn an exception into a change. */
  readonly errorsShow: boolean;
  /** Whether writing an argument back to this Output changes nothing. */
  readonly isEcho: (argument: Dependency, output: Dependency) => boolean;
}

function changesNothing(value: Value, { outputs, isEcho }: ChangeCriteria): boolean {
  const keeps = (part: Value, output: Dependency | undefined): boolean => {
    if (part.kind === "argument") return output !== undefined && isEcho(part.dependency, output);
    if (part.kind === "no-update") return true;
    const nested = part.kind === "dict" ? [...part.entries.values()] : part.kind === "list" ? part.items : [];
    if (part.kind === "bag") return part.possible.length > 0 && part.possible.every((each) => keeps(each, undefined));
    return nested.length > 0 && nested.every((each) => keeps(each, undefined));
  };
  if (outputs.length === 0) return true;
  const inOrder = value.kind === "list" && outputs.length > 1 && value.items.length === outputs.length;
  if (inOrder) return value.items.every((part, index) => keeps(part, outputs[index]));
  return keeps(value, outputs.length === 1 ? outputs[0] : undefined);
}

/** The first place at which such a call may change something; `undefined` when it is proven to change nothing. */
export function firstChange(subject: Subject, scenario: CallKind, criteria: ChangeCriteria): Span | undefined {
  const { effects, returns, raises } = trace(subject, { ...scenario, kind: "phantom" });
  const error = criteria.errorsShow ? raises.find(({ prevents }) => !prevents) : undefined;
  return effects[0] ?? returns.find(({ value }) => !changesNothing(value, criteria))?.span ?? error?.span;
}
