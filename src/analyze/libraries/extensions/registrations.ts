import type { Dependency, Grouping } from "../../../model/callback.ts";
import type { Registration } from "../../dash/api/registration.ts";
import type { Signature } from "../../dash/api/signature.ts";

export function withSignature(registration: Registration, changes: Partial<Signature>): Registration {
  return { ...registration, signature: { ...registration.signature, ...changes } };
}

/** A copy in which each Output, Input and State is changed, in the lists and in the shapes alike. */
export function mapDependencies(
  registration: Registration,
  change: (dependency: Dependency) => Dependency,
): Registration {
  const { outputs, inputs, states, outputShape, argumentShape } = registration.signature;
  const changed = new Map([...outputs, ...inputs, ...states].map((dependency) => [dependency, change(dependency)]));
  const swap = (dependency: Dependency): Dependency => changed.get(dependency) ?? dependency;
  const reshape = (shape: Grouping): Grouping => {
    if (shape.kind === "leaf") return { kind: "leaf", dependency: swap(shape.dependency) };
    if (shape.kind === "list") return { kind: "list", items: shape.items.map(reshape) };
    return shape.kind === "dict"
      ? { kind: "dict", entries: new Map([...shape.entries].map(([key, inner]) => [key, reshape(inner)])) }
      : shape;
  };
  return withSignature(registration, {
    outputs: outputs.map(swap),
    inputs: inputs.map(swap),
    states: states.map(swap),
    outputShape: reshape(outputShape),
    argumentShape: reshape(argumentShape),
  });
}

/** Whether the keyword is given, and not as `None` or `False`. */
export function hasKeyword({ signature }: Registration, name: string): boolean {
  const value = signature.keywords.get(name)?.value;
  return value !== undefined && (value.kind !== "constant" || Boolean(value.value));
}
