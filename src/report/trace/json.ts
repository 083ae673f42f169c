import type { Request } from "../../queries/firing/requests.ts";
import type { Trace } from "../../queries/trace.ts";
import {
  type CallbackJson,
  callbackNameJson,
  type DependencyJson,
  dependencyJson,
  type PlaceJson,
  placeJson,
} from "../model-json.ts";

type Cause = "input" | "render" | "set_props" | "action";

export interface TraceJson {
  readonly version: 1;
  readonly target: DependencyJson;
  /** When a page load is traced. */
  readonly page?: string;
  /** When an action is traced. */
  readonly action?: string;
  readonly defined: readonly (PlaceJson & { readonly type: string })[];
  readonly writers: readonly CallbackJson[];
  readonly inputs: readonly CallbackJson[];
  readonly states: readonly CallbackJson[];
  readonly fires: readonly (CallbackJson & {
    readonly round: number;
    readonly certain: boolean;
    readonly cause: Cause;
    readonly phantom: boolean;
  })[];
  readonly requests: { readonly least: number; readonly most: number | null };
}

const CAUSES: Readonly<Record<Request["cause"], Cause>> = {
  initial: "render",
  render: "render",
  component: "input",
  input: "input",
  set_props: "set_props",
  action: "action",
};

export function traceJson({ subject, defined, writers, inputs, states, fires, requests }: Trace): TraceJson {
  return {
    version: 1,
    ...(subject.kind === "load"
      ? { target: { id: null, property: null }, page: subject.path }
      : { target: dependencyJson(subject) }),
    ...(subject.kind === "action" && { action: subject.action }),
    defined: defined.map(({ type, span }) => ({ type, ...placeJson(span) })),
    writers: writers.map(callbackNameJson),
    inputs: inputs.map(callbackNameJson),
    states: states.map(callbackNameJson),
    fires: fires.map(({ request: { writer, certain, cause }, round }) => ({
      ...callbackNameJson(writer),
      round,
      certain,
      cause: CAUSES[cause],
      phantom: cause === "render",
    })),
    requests: { least: requests.least, most: Number.isFinite(requests.most) ? requests.most : null },
  };
}
