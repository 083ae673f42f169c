import type { FunctionDefinition, Parameter } from "../../analyze/python/syntax/nodes.ts";
import { type Callback, type Dependency, takesList } from "../../model/callback.ts";
import { type ResultPath, resultPathsOf } from "../../model/results.ts";
import type { Span } from "../../text/source.ts";
import type { ProofFrame, Run, Setting, Variables } from "./run.ts";
import type { CallKind } from "./scenario.ts";
import { runFunction } from "./statements.ts";
import { itemsIn, UNKNOWN, type Value } from "./value.ts";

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
    listsTriggers: false,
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
  readonly callback: Callback;
  /** An `on_error` handler may turn an exception into a change. */
  readonly errorsShow: boolean;
  /** Whether writing an argument back to this Output changes nothing. */
  readonly isEcho: (argument: Dependency, output: Dependency) => boolean;
}

/** What a result gives to the Output at `path`; `undefined` when that is not known. */
function partsAt(value: Value, path: ResultPath): readonly Value[] | undefined {
  const [key, ...rest] = path;
  if (key === undefined || value.kind === "no-update") return [value];
  if (value.kind === "bag" && rest.length === 0) return value.possible.length > 0 ? value.possible : undefined;
  const part =
    value.kind === "list" ? value.items[Number(key)] : value.kind === "dict" && value.entries.get(String(key));
  return part ? partsAt(part, rest) : undefined;
}

function changesNothing(result: Value, { callback, isEcho }: ChangeCriteria): boolean {
  const paths = resultPathsOf(callback);
  return callback.outputs.every((output) => {
    const path = paths.get(output);
    const keeps = (part: Value): boolean => {
      if (part.kind === "argument") return isEcho(part.dependency, output);
      const isList = takesList(output) && (part.kind === "list" || part.kind === "bag");
      return (isList ? itemsIn(part).possible : [part]).every(({ kind }) => kind === "no-update");
    };
    return result.kind === "no-update" || (path && partsAt(result, path)?.every(keeps));
  });
}

/** The first place at which such a call may change something; `undefined` when it is proven to change nothing. */
export function firstChange(subject: Subject, scenario: CallKind, criteria: ChangeCriteria): Span | undefined {
  const { effects, returns, raises } = trace(subject, { ...scenario, kind: "phantom" });
  const error = criteria.errorsShow ? raises.find(({ prevents }) => !prevents) : undefined;
  return effects[0] ?? returns.find(({ value }) => !changesNothing(value, criteria))?.span ?? error?.span;
}
