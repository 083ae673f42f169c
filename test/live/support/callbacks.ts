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

export function describeCallback({ kind, outputs, inputs, states }: GraphCallback): string {
  const show = ({ id, property }: Dep) => `${JSON.stringify(id, Object.keys(id ?? {}).sort())}.${property}`;
  return [kind, ...[outputs, inputs, states].map((list) => list.map(show).join(", "))].join(" | ");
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
