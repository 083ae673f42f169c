import type { Dependency } from "../../../model/callback.ts";
import { type Id, structuralIdKey } from "../../../model/id.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { Unknown } from "../../python/values/unknown.ts";
import type { Instance, Value } from "../../python/values/value.ts";
import { libraryComponent } from "../../dash/api/components.ts";
import { impliedDependency } from "../../dash/api/dependencies.ts";
import { idOf } from "../../dash/api/ids.ts";
import type { Registration } from "../../dash/api/registration.ts";
import { isOlderThan } from "../versions.ts";
import { hasKeyword, mapDependencies, withSignature } from "./registrations.ts";

export interface RewriteContext {
  readonly vm: Interpreter;
  readonly transform: Instance;
  /** The callbacks that the transform has had before, which a new one may share an Output with. */
  readonly earlier: readonly Registration[];
  /** Takes the components that the transform adds to the layout. */
  readonly components: Value[];
}

/** What a transform does to callbacks. The plumbing that it adds in between is left out. */
export type Rewrite = (registrations: readonly Registration[], context: RewriteContext) => Registration[];

/** The library joins the writers in a way of its own, so none of Dash's rules on shared Outputs applies. */
function joined(dependency: Dependency): Dependency {
  return { ...dependency, allowDuplicate: "unknown" };
}

function withoutWildcards(id: Id): Id {
  return id.kind === "dict"
    ? { ...id, entries: new Map([...id.entries].filter(([, value]) => value.kind !== "wildcard")) }
    : id;
}

function targetOf({ id, property }: Dependency): string {
  return `${structuralIdKey(withoutWildcards(id))}.${property ?? ""}`;
}

export const dropTriggers: Rewrite = (registrations) =>
  registrations.map((registration) => {
    const { argumentShape: shape, inputs } = registration.signature;
    if (!inputs.some(({ className }) => className === "Trigger")) return registration;
    if (shape.kind !== "list") return withSignature(registration, { argumentShape: { kind: "unknown" } });
    const items = shape.items.filter((item) => item.kind !== "leaf" || item.dependency.className !== "Trigger");
    return withSignature(registration, { argumentShape: { kind: "list", items } });
  });

export const multiplex: Rewrite = (registrations, { vm, earlier }) => {
  const writers = new Map<string, number>();
  for (const { signature } of [...earlier, ...registrations]) {
    for (const output of signature.outputs)
      writers.set(targetOf(output), (writers.get(targetOf(output)) ?? 0) + (output.repeats ? 2 : 1));
  }
  // From 1.0 it only sets `allow_duplicate`; before, it sent each writer through a store of its own.
  const setsFlag = isOlderThan(vm, "dash-extensions", "1.0") === false;
  return registrations.map((registration) =>
    mapDependencies(registration, (dependency) => {
      const isShared =
        dependency.role === "output" && (registration.repeats || (writers.get(targetOf(dependency)) ?? 0) > 1);
      if (!isShared || dependency.allowDuplicate === true) return dependency;
      return setsFlag ? { ...dependency, allowDuplicate: true } : joined(dependency);
    }),
  );
};

export const breakCycles: Rewrite = (registrations) =>
  registrations.map((registration) =>
    mapDependencies(registration, (dependency) =>
      dependency.className === "CycleBreakerInput" ? { ...dependency, breaksCycle: true } : dependency,
    ),
  );

/** A blocking callback is started through stores of its own, so its Inputs never equal another's. */
export const block: Rewrite = (registrations) =>
  registrations.map((registration) =>
    hasKeyword(registration, "blocking")
      ? mapDependencies(registration, (dependency) => (dependency.allowDuplicate ? joined(dependency) : dependency))
      : registration,
  );

/** `log=True` adds an argument, whose name and place differ between releases. */
export const passLogger: Rewrite = (registrations) =>
  registrations.map((registration) =>
    hasKeyword(registration, "log")
      ? withSignature(registration, { argumentShape: { kind: "unknown" } })
      : registration,
  );

export const addMissingOutput: Rewrite = (registrations, { vm, components }) =>
  registrations.map((registration) => {
    const { signature, span } = registration;
    if (signature.outputs.length > 0 || signature.unreadArguments.length > 0) return registration;
    const id = new Unknown("is an id that `NoOutputTransform` makes up", span, {
      unique: true,
      type: "str",
      label: "no output",
    });
    components.push(libraryComponent(vm, { library: "dash.html", type: "Div" }, { id }, span));
    const dependency = impliedDependency("output", idOf(vm, id, span), "children", span);
    return withSignature(registration, { outputs: [dependency], outputShape: { kind: "leaf", dependency } });
  });

export const OPERATOR_OUTPUTS = ["OperatorOutput", "ListOutput", "DictOutput"];

export const joinOperators: Rewrite = (registrations) =>
  registrations.map((registration) =>
    mapDependencies(registration, (dependency) =>
      OPERATOR_OUTPUTS.includes(dependency.className) ? joined(dependency) : dependency,
    ),
  );

function groupOf(registration: Registration): string | undefined {
  const name = hasKeyword(registration, "group") ? registration.signature.keywords.get("group")?.value : undefined;
  if (!name) return undefined;
  return name.kind === "constant" || name.kind === "text" || name.kind === "unknown"
    ? structuralIdKey(name)
    : name.kind;
}

/** The callbacks of one `group=` become one callback: it writes each Output once, and may read what it writes. */
export const joinGroups: Rewrite = (registrations, { earlier }) => {
  const written = new Map<string, Dependency>();
  for (const registration of [...earlier, ...registrations].toReversed()) {
    const group = groupOf(registration);
    for (const output of group === undefined ? [] : registration.signature.outputs)
      written.set(`${group} ${targetOf(output)}`, output);
  }
  return registrations.map((registration) => {
    const group = groupOf(registration);
    if (group === undefined) return registration;
    return mapDependencies(registration, (dependency) => {
      const first = written.get(`${group} ${targetOf(dependency)}`);
      if (dependency.role === "input" && first) return { ...dependency, breaksCycle: true };
      return dependency.role === "output" && (first !== dependency || registration.repeats)
        ? joined(dependency)
        : dependency;
    });
  });
};
