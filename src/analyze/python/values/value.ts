import { concatMap } from "../../../base/concat-map.ts";
import type { Condition } from "../../../conditions/condition.ts";
import { ALWAYS } from "../../../conditions/condition.ts";
import type { SourceFile, Span } from "../../../text/source.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import type { Scope } from "../evaluate/scope.ts";
import type { Interpreter } from "../interpreter.ts";
import type { Checkpoint } from "../runs/journal.ts";
import type { FunctionDefinition, Lambda } from "../syntax/nodes.ts";
import { Unknown } from "./unknown.ts";

/** `None` is `null`. A float without a fraction is an unknown, so every whole number here is an `int`. */
export type Primitive = string | number | boolean | null;

export type Value =
  | Primitive
  | Text
  | Unknown
  | Choice
  | Sequence
  | Dict
  | PyFunction
  | BoundMethod
  | PyClass
  | Instance
  | PyModule
  | Native;

export function isPrimitive(value: Value): value is Primitive {
  return value === null || typeof value !== "object";
}

export function isScalar(value: Value): value is Primitive | Text | Unknown {
  return isPrimitive(value) || value instanceof Text || value instanceof Unknown;
}

/** A string with at least one unknown. */
export class Text {
  constructor(readonly parts: readonly (string | Unknown)[]) {}
}

export interface Option {
  readonly when: Condition;
  readonly value: Value;
}

/** One of several values. The options exclude each other; `fallback` holds where none of them does. */
export class Choice {
  narrowedFor: Condition | undefined = undefined;
  narrowed: Value = null;
  plainSize: number | undefined = undefined;
  constructor(
    readonly options: readonly Option[],
    readonly fallback?: Value,
  ) {}
}

/** Where and when something was made. A write from just there replaces; any other is conditional. */
export interface Creation {
  readonly path: Condition;
  /** As in `Interpreter`. */
  readonly epoch: number;
  readonly repetition: object | undefined;
  /** Changes to it need no record for as long as this checkpoint is the innermost. */
  readonly checkpoint: Checkpoint | undefined;
}

/** For what is there from the start of a process. */
export const AT_START: Creation = { path: ALWAYS, epoch: 0, repetition: undefined, checkpoint: undefined };

/** An item that is there under a condition; with `repeats`, any number of times. */
export interface Item extends Option {
  readonly repeats: boolean;
}

export class Sequence {
  /** It stands for a view of a dict or a `range`, which works like a list but is not JSON. */
  isView = false;
  constructor(
    readonly type: "list" | "tuple" | "set" | "iterator",
    public items: Item[],
    readonly creation: Creation,
  ) {}
}

export interface Entry extends Item {
  readonly key: Value;
}

export class Dict {
  readonly entries = new Map<string, Entry>();
  /** Stands for entries that were taken from an unknown mapping. */
  rest: Unknown | undefined = undefined;
  /** Some key is not fully known, so a look-up cannot go by its hash alone. */
  hasVagueKeys = false;
  /** The factory of a `defaultdict`. */
  factory: Value | undefined = undefined;
  constructor(readonly creation: Creation) {}
}

export class PyFunction {
  attributes: Map<string, Value> | undefined = undefined;
  constructor(
    readonly node: FunctionDefinition | Lambda,
    readonly closure: Scope,
    readonly defaults: ReadonlyMap<string, Value>,
  ) {}

  get name(): string {
    return this.node.kind === "lambda" ? "<lambda>" : this.node.name.name;
  }

  get header(): Span {
    return this.node.kind === "lambda" ? this.node : this.node.header;
  }
}

export class BoundMethod {
  constructor(
    readonly self: Value,
    readonly method: Value,
  ) {}
}

/** What a modelled class does beyond its attributes. Subclasses inherit each hook. */
export interface ClassHooks {
  /** Replaces the making of an instance. */
  readonly construct?: (vm: Interpreter, args: Arguments, cls: PyClass) => Value;
  readonly onSubclass?: (vm: Interpreter, cls: PyClass, site: Span) => void;
  /** Asked for an attribute of an instance that neither it nor its class has. */
  readonly missing?: (vm: Interpreter, self: Instance, name: string, site: Span) => Value | undefined;
  /** Told of each attribute of an instance that is read. */
  readonly onGet?: (vm: Interpreter, self: Instance, name: string, site: Span) => void;
  /** Told of each attribute of an instance that has been set. */
  readonly onSet?: (vm: Interpreter, self: Instance, name: string, value: Value, site: Span) => void;
}

const NO_HOOKS: ClassHooks = {};

export class PyClass {
  readonly mro: readonly PyClass[];
  readonly hooks: ClassHooks;
  readonly subclasses: PyClass[] = [];
  /** The names annotated in its body, in order. */
  fields: readonly string[] = [];
  /** A base that is not modelled, which may supply any attribute. */
  unknownBase: Unknown | undefined = undefined;
  metaclass: PyClass | undefined = undefined;
  /** The members of an enum. */
  members: Instance[] | undefined = undefined;
  /** Set on the project's own classes. */
  definition: { readonly span: Span } | undefined;
  creation = AT_START;

  constructor(
    readonly name: string,
    readonly bases: readonly PyClass[] = [],
    readonly attributes = new Map<string, Value>(),
    hooks = NO_HOOKS,
  ) {
    const ancestors = concatMap(bases, (base) => base.mro);
    // Keeping each ancestor's last place gives Python's order for the hierarchies that it accepts in practice.
    this.mro = [this, ...(bases.length > 1 ? [...new Set(ancestors.reverse())].reverse() : ancestors)];
    this.hooks = bases.reduce((own, base) => (own === NO_HOOKS ? base.hooks : { ...base.hooks, ...own }), hooks);
    this.unknownBase = bases.find((base) => base.unknownBase)?.unknownBase;
    this.metaclass = bases.find((base) => base.metaclass)?.metaclass;
  }

  lookUp(name: string, after?: PyClass): Value | undefined {
    for (let index = after ? this.mro.indexOf(after) + 1 : 0; index < this.mro.length; index++) {
      const found = this.mro[index]?.attributes.get(name);
      if (found !== undefined) return found;
    }
    return undefined;
  }
}

export class Instance {
  readonly attributes = new Map<string, Value>();
  /** The built-in value that it also is, when its class extends `str`, `int`, `dict`, `list` or `tuple`. */
  inner: Value | undefined = undefined;
  /** What a library's model keeps for it. */
  payload: object | undefined = undefined;
  /** Stands for attributes that were set under unknown names, or by code that was not followed. */
  rest: Unknown | undefined = undefined;
  constructor(
    readonly cls: PyClass,
    readonly creation: Creation,
  ) {}
}

export class PyModule {
  /** The places that import it, and under what condition. */
  readonly importers: { readonly module: PyModule | undefined; readonly when: Condition }[] = [];
  running = false;
  /** Only code that runs after start-up imports it. */
  isLate = false;
  constructor(
    readonly name: string,
    readonly scope: Scope,
    readonly file: SourceFile | undefined,
    /** Set on a package. */
    readonly folder: string | undefined,
  ) {}
}

/** A modelled object. An operation that it leaves out, or answers with `undefined`, gives an unknown. */
export abstract class Native {
  abstract readonly typeName: string;
  attribute?(vm: Interpreter, name: string, site: Span): Value | undefined;
  setAttribute?(vm: Interpreter, name: string, value: Value, site: Span): void;
  item?(vm: Interpreter, key: Value, site: Span): Value | undefined;
  setItem?(vm: Interpreter, key: Value, value: Value, site: Span): void;
  call?(vm: Interpreter, args: Arguments): Value;
  iterate?(vm: Interpreter, site: Span): readonly Item[];
  operate?(vm: Interpreter, operator: string, other: Value, site: Span): Value | undefined;
  truth?(vm: Interpreter): Condition;
  text?(): Value;
  /** The values that it holds, such as the function that it wraps. */
  parts?(): readonly Value[];
  /** As a class's attribute: what is read through `self`, or through the class when that is `undefined`. */
  bind?(vm: Interpreter, self: Value | undefined, cls: PyClass, site: Span): Value;
}

export type NativeBody = (vm: Interpreter, args: Arguments) => Value;

export class NativeFunction extends Native {
  readonly typeName = "function";
  constructor(
    readonly name: string,
    private readonly body: NativeBody,
  ) {
    super();
  }

  override call(vm: Interpreter, args: Arguments): Value {
    return this.body(vm, args);
  }
}

/** A method of a modelled class. Its body gets the instance apart from the other arguments. */
export class NativeMethod extends Native {
  readonly typeName = "function";
  constructor(readonly body: (vm: Interpreter, self: Instance, args: Arguments) => Value) {
    super();
  }

  override call(vm: Interpreter, args: Arguments): Value {
    const [self] = args.positional;
    return self instanceof Instance ? this.body(vm, self, args.withoutFirst()) : vm.unfollowed(args.site);
  }

  override bind(_vm: Interpreter, self: Value | undefined): Value {
    return self instanceof Instance ? new BoundMethod(self, this) : this;
  }
}

/** The built-in value behind an instance of a subclass of one; any other value as it is. */
export function unwrapped(value: Value): Value {
  return value instanceof Instance && value.inner !== undefined ? value.inner : value;
}

/** The payload of an instance, when it is of that class. */
export function payloadOf<Payload>(
  value: Value | undefined,
  type: abstract new (...args: never[]) => Payload,
): Payload | undefined {
  return value instanceof Instance && value.payload instanceof type ? value.payload : undefined;
}
