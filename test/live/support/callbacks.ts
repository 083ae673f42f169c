import { expect } from "vitest";
import { analyze } from "../../../src/analyze/index.ts";
import { memoryHost } from "../../../src/text/memory-host.ts";
import { formatJson } from "../../../src/report/graph/json.ts";
import type { Files } from "../../support/files.ts";
import type { RegisteredCallback } from "./server.ts";

export interface Dep {
  readonly id: unknown;
  readonly pattern?: string;
  readonly property: string;
}

export interface GraphCallback {
  readonly kind: string;
  readonly outputs: readonly Dep[];
  readonly inputs: readonly Dep[];
  readonly states: readonly Dep[];
}

/** The callbacks in relay-lint's graph, which must have one app, with that entry. */
export async function graphCallbacks(files: Files, entry: string): Promise<GraphCallback[]> {
  const project = await analyze(memoryHost(files));
  const { apps } = JSON.parse(formatJson(project.apps)) as { apps: { entry: string; callbacks: GraphCallback[] }[] };
  expect(apps.map((app) => app.entry)).toEqual([entry]);
  return apps[0]!.callbacks;
}

export function nameOf({ id, property }: Dep): string {
  return `${JSON.stringify(id, Object.keys(id ?? {}).sort())}.${property}`;
}

export function describeCallback({ kind, outputs, inputs, states }: GraphCallback): string {
  return [kind, ...[outputs, inputs, states].map((list) => list.map(nameOf).join(", "))].join(" | ");
}

export function fromDash({ output, inputs, state, no_output, clientside_function }: RegisteredCallback): GraphCallback {
  const read = ({ id, property }: { id: string; property: string }): Dep => ({
    id: id.startsWith("{") ? JSON.parse(id.replaceAll("\\.", ".")) : id,
    property: property.replace(/@.*/, ""),
  });
  const names = no_output ? [] : output.startsWith("..") ? output.slice(2, -2).split("...") : [output];
  return {
    kind: clientside_function ? "clientside" : "server",
    outputs: names.map((name) =>
      read({ id: name.slice(0, name.lastIndexOf(".")), property: name.slice(name.lastIndexOf(".") + 1) }),
    ),
    inputs: inputs.map(read),
    states: state.map(read),
  };
}
