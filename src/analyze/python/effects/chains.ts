import { ClassMethod, StaticMethod } from "../builtins/descriptors.ts";
import { builtin } from "../builtins/index.ts";
import { readStarred, Scope } from "../evaluate/scope.ts";
import { UNLOADED } from "../imports/modules.ts";
import { previewImports } from "../imports/statements.ts";
import { type Chain, effectsOf } from "../index/effects.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { partsOf } from "../values/parts.ts";
import { BoundMethod, Instance, Native, PyClass, PyFunction, PyModule, type Value } from "../values/value.ts";

/** The value that a chain leads to without running any code, and the attributes that are left over there. */
export interface Resolved {
  readonly value: Value;
  readonly rest: readonly string[];
}

function moduleMember(vm: Interpreter, { scope, isLate, folder }: PyModule, name: string): Value | undefined {
  const found = isLate ? UNLOADED : storedIn(vm, scope, name);
  // What a package lacks may be a module that is yet to be imported.
  return found === undefined && folder !== undefined ? UNLOADED : found;
}

function memberOf(vm: Interpreter, owner: Value, name: string): Value | undefined {
  if (owner instanceof PyModule) return moduleMember(vm, owner, name);
  if (owner instanceof NativeModule) return vm.libraryValues.has(owner) ? undefined : owner.members.get(name);
  if (!(owner instanceof Instance || owner instanceof PyClass) || (owner instanceof Instance && owner.payload))
    return undefined;
  vm.noteRead(owner.creation, name);
  const own = owner instanceof Instance ? owner.attributes.get(name) : undefined;
  if (own !== undefined) return own;
  const inherited = (owner instanceof Instance ? owner.cls : owner).lookUp(name);
  return inherited instanceof PyFunction || inherited instanceof Native ? new BoundMethod(owner, inherited) : inherited;
}

function storedIn(vm: Interpreter, scope: Scope, name: string): Value | undefined {
  vm.noteRead(scope.creation, name);
  return scope.names.get(name);
}

/** The names that a function would see if it were called now. Of its own, only the given parameters and its imports. */
export class CallView {
  private readonly scope: Scope;

  constructor(
    private readonly vm: Interpreter,
    readonly callee: PyFunction,
    parameters: ReadonlyMap<string, Value | undefined>,
  ) {
    this.scope = new Scope("function", callee.closure, vm.creation());
    for (const { name } of callee.node.parameters) this.scope.names.set(name, parameters.get(name) ?? null);
    const { imports } = effectsOf(callee.node);
    if (imports.length > 0) previewImports(vm, this.scope, imports);
  }

  /** The scope that has the name, or else that of the module. */
  scopeOf(name: string): Scope {
    let scope: Scope | undefined = this.scope;
    while (scope && !scope.names.has(name)) scope = scope.parent?.enclosing;
    return scope ?? this.scope.globals;
  }

  /** `undefined` for a local variable. */
  resolve([root, ...attributes]: Chain): Resolved | undefined {
    const { vm } = this;
    let value = storedIn(vm, this.scopeOf(root), root);
    if (value === undefined) value = builtin(vm, root) ?? readStarred(vm, this.scope.globals, root, this.callee.node);
    if (value === undefined) return undefined;
    for (const [index, name] of attributes.entries()) {
      const member = memberOf(vm, value, name);
      if (member === undefined) return { value, rest: attributes.slice(index) };
      value = member;
    }
    return { value, rest: [] };
  }

  /** The value of the whole chain, where that is there. */
  valueOf(chain: Chain | undefined): Value | undefined {
    const resolved = chain && this.resolve(chain);
    return resolved?.rest.length === 0 ? resolved.value : undefined;
  }
}

/** The parameters of a function that the arguments surely fill. */
export function parametersFor(
  { node }: PyFunction,
  positional: readonly (Value | undefined)[],
  keyword: (name: string) => Value | undefined,
): Map<string, Value | undefined> {
  return new Map(
    node.parameters.map(({ name, mode }, index) => [
      name,
      (mode === "normal" || mode === "positional-only" ? positional[index] : undefined) ?? keyword(name),
    ]),
  );
}

/** The project's function inside a method, property or wrapper, and the object that it is bound to. */
export function functionIn(
  value: Value,
): { readonly callee: PyFunction; readonly self: Value | undefined } | undefined {
  if (value instanceof PyFunction) return { callee: value, self: undefined };
  if (value instanceof BoundMethod) {
    const inner = functionIn(value.method);
    const takesSelf =
      !(value.method instanceof StaticMethod) &&
      (value.self instanceof Instance || value.method instanceof ClassMethod);
    return inner && { callee: inner.callee, self: takesSelf ? value.self : undefined };
  }
  const [only, second] = value instanceof Native ? partsOf(value) : [];
  return only === undefined || second !== undefined ? undefined : functionIn(only);
}
