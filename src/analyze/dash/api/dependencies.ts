import type { Span } from "../../../text/source.ts";
import type { Dependency, SignatureFault } from "../../../model/callback.ts";
import type { Id } from "../../../model/id.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { forEachOption, narrow, override } from "../../python/values/choice.ts";
import { liveEntries } from "../../python/values/dict.ts";
import { Unknown } from "../../python/values/unknown.ts";
import {
  Dict,
  Instance,
  NativeMethod,
  PyClass,
  Sequence,
  type Value,
  isPrimitive,
  payloadOf,
  unwrapped,
} from "../../python/values/value.ts";
import { Built, ensureId } from "./components.ts";
import { flagOf, typeNameOf } from "./summarize.ts";
import { idOf } from "./ids.ts";
import { noteUse } from "./process.ts";

type Role = Dependency["role"];

/** How an `Input`, `Output` or `State` was written. Its id, property and flags are attributes of its instance. */
export class Declared {
  readonly faults: SignatureFault[] = [];
  breaksCycle = false;
  constructor(
    readonly role: Role,
    readonly span: Span,
    readonly idSpan: Span,
    readonly propertySpan: Span,
  ) {}
}

const CLASS_NAMES = { output: "Output", input: "Input", state: "State" } as const;

function parametersOf(role: Role): readonly string[] {
  return [
    "component_id",
    "component_property",
    role === "output" ? "allow_duplicate" : "allow_optional",
    "partial_pattern",
  ];
}

function initialise(vm: Interpreter, self: Instance, args: Arguments, role: Role): null {
  const className = CLASS_NAMES[role];
  const at = (span: Span): Span => vm.userSite(span);
  const declared = new Declared(
    role,
    at(args.site),
    at(args.spanOf(0, "component_id")),
    at(args.spanOf(1, "component_property")),
  );
  self.payload = declared;
  const parameters = parametersOf(role);
  for (const [index, name] of parameters.entries()) {
    let value = args.get(index, name);
    const keyword = args.keywords.get(name);
    if (value !== undefined && keyword && index > 1) value = override(keyword.when, value, false);
    if (value === undefined)
      value =
        index > 1 && !args.moreKeywords
          ? false
          : new Unknown("is not among the arguments that were followed", args.site);
    if (index === 0)
      value = forEachOption(vm, value, (id) =>
        id instanceof Instance && payloadOf(id, Built) ? ensureId(vm, id, declared.idSpan) : id,
      );
    self.attributes.set(name, value);
  }
  if (payloadOf(args.get(0, "component_id"), Built)) noteUse(vm, `dash.${className}(component)`, declared.idSpan);
  for (const [name, { span }] of args.keywords) {
    if (parameters.includes(name)) noteUse(vm, `dash.${className}(${name})`, span);
    else declared.faults.push({ kind: "dependency-keyword", name, className, span: at(span) });
  }
  const lacksOne =
    !args.isOpen && !args.lenient && parameters.slice(0, 2).some((name, index) => args.get(index, name) === undefined);
  if (args.positional.length > parameters.length || (lacksOne && declared.faults.length === 0)) {
    declared.faults.push({
      kind: "dependency-arguments",
      className,
      given: args.positional.length + args.keywords.size,
      span: declared.span,
    });
  }
  return null;
}

/** Dash's dependency classes, for a library to subclass. */
export class DependencyClasses {
  readonly DashDependency = new PyClass("DashDependency");
  readonly Output = this.define("output");
  readonly Input = this.define("input");
  readonly State = this.define("state");

  private define(role: Role): PyClass {
    const attributes = new Map<string, Value>([
      ["__init__", new NativeMethod((vm, self, args) => initialise(vm, self, args, role))],
    ]);
    return new PyClass(CLASS_NAMES[role], [this.DashDependency], attributes);
  }
}

/** A dependency that no `Input`, `Output` or `State` was written for. */
export function impliedDependency(
  role: Role,
  id: Id,
  property: string | undefined,
  span: Span,
  className: string = CLASS_NAMES[role],
): Dependency {
  const flags = {
    allowDuplicate: false,
    allowOptional: false,
    partialPattern: false,
    breaksCycle: false,
    repeats: false,
  };
  return { role, className, id, property, span, idSpan: span, propertySpan: span, ...flags };
}

/** A property, or a key of a dict id, that is known to be no string. */
export function typeFaults(vm: Interpreter, { attributes }: Instance, declared: Declared): SignatureFault[] {
  const isNoString = (value: Value): boolean =>
    isPrimitive(value) ? typeof value !== "string" : value instanceof Sequence || value instanceof Dict;
  const [id = null, property = ""] = ["component_id", "component_property"].map((name) => {
    const value = attributes.get(name);
    return value === undefined ? undefined : unwrapped(narrow(vm, value));
  });
  if (isNoString(property)) return [{ kind: "property-type", type: typeNameOf(property), span: declared.propertySpan }];
  const key =
    id instanceof Dict ? liveEntries(vm, id).find((entry) => isNoString(unwrapped(entry.key)))?.key : undefined;
  return key === undefined ? [] : [{ kind: "key-type", type: typeNameOf(key), span: declared.idSpan }];
}

/** What an `Input`, `Output` or `State` names on the present path. */
export function dependencyOf(vm: Interpreter, instance: Instance, declared: Declared, repeats = false): Dependency {
  const { role, span, idSpan, propertySpan, breaksCycle } = declared;
  const { attributes } = instance;
  const property = unwrapped(narrow(vm, attributes.get("component_property") ?? null));
  return {
    role,
    className: instance.cls.name,
    id: idOf(vm, attributes.get("component_id") ?? null, idSpan),
    property: typeof property === "string" ? property : undefined,
    span,
    idSpan,
    propertySpan,
    allowDuplicate: flagOf(vm, attributes.get("allow_duplicate")),
    allowOptional: flagOf(vm, attributes.get("allow_optional")),
    partialPattern: flagOf(vm, attributes.get("partial_pattern")),
    breaksCycle,
    repeats,
  };
}
