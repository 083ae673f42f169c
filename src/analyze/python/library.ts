import { cached } from "../../base/cached.ts";
import type { Span } from "../../text/source.ts";
import type { Arguments } from "./evaluate/arguments.ts";
import { externalName } from "./imports/external.ts";
import { importModelled } from "./imports/import.ts";
import type { Interpreter } from "./interpreter.ts";
import type { Unknown } from "./values/unknown.ts";
import { Native, type NativeBody, NativeFunction, type Value } from "./values/value.ts";

/** Makes a modelled module, once in each process. A string is Python source that stands in for it. */
export type ModuleModel = ((vm: Interpreter) => Value) | string;

/** What the evaluator needs to know of a package in place of its source. */
export interface Library {
  /** By dotted name. */
  readonly modules: Readonly<Record<string, ModuleModel>>;
  /** The names of the classes and functions that build an app. Entries are found by them. */
  readonly appBuilders?: readonly string[];
  /** May answer a call of something unknown. The first library with an answer wins. */
  readonly callUnknown?: (vm: Interpreter, callee: Unknown, args: Arguments) => Value | undefined;
  /** Whether `callUnknown` may answer for that dotted name, in a function whose calls have those keywords. */
  readonly mayAnswer?: (name: string, keywords: ReadonlySet<string>) => boolean;
  /** May give the class to use for a base that is not modelled. */
  readonly resolveBase?: (vm: Interpreter, base: Unknown) => Value | undefined;
}

export type Members = Readonly<Record<string, Value | NativeBody>>;

export interface ModuleHooks {
  /** Asked once for each name that the members lack. */
  readonly missing?: (vm: Interpreter, name: string, site: Span) => Value | undefined;
  /** Told of each use, by its dotted name. */
  readonly onUse?: (vm: Interpreter, name: string, site: Span) => void;
}

/** A modelled module. Names that it lacks are its modelled submodules, or else unknown. */
export class NativeModule extends Native {
  readonly typeName = "module";
  readonly members = new Map<string, Value>();
  private readonly dottedName = cached((member) => `${this.name}.${member}`);

  constructor(
    readonly name: string,
    members: Members,
    readonly hooks: ModuleHooks = {},
  ) {
    super();
    for (const [member, value] of Object.entries(members)) {
      this.members.set(member, typeof value === "function" ? new NativeFunction(member, value) : value);
    }
  }

  override attribute(vm: Interpreter, name: string, site: Span): Value {
    const dotted = this.dottedName(name);
    this.hooks.onUse?.(vm, dotted, site);
    let member = this.members.get(name);
    if (member === undefined) {
      member = importModelled(vm, dotted) ?? this.hooks.missing?.(vm, name, site) ?? externalName(dotted, site);
      this.members.set(name, member);
      if (vm.libraryValues.has(this)) vm.libraryValues.add(member);
    }
    return member;
  }

  override setAttribute(_vm: Interpreter, name: string, value: Value): void {
    this.members.set(name, value);
  }
}
