import { ALWAYS } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { Property } from "../builtins/descriptors.ts";
import { builtinMethod } from "../builtins/index.ts";
import { externalName, isDataPackage, looksLikeInterface } from "../imports/external.ts";
import { moduleAttribute } from "../imports/import.ts";
import type { Interpreter } from "../interpreter.ts";
import { forEachOption, narrow, override } from "../values/choice.ts";
import { makeDict } from "../values/dict.ts";
import { escape } from "../values/escape.ts";
import { makeSequence } from "../values/sequence.ts";
import { changeUnknown, type Derivation, derive, Unknown } from "../values/unknown.ts";
import {
  BoundMethod,
  Choice,
  Instance,
  isPrimitive,
  Native,
  NativeFunction,
  PyClass,
  PyFunction,
  PyModule,
  type Value,
} from "../values/value.ts";
import { AttributeTable } from "./attribute-table.ts";
import { callMethod, callWith } from "./calls.ts";
import { writeTo } from "./scope.ts";

/** A class's attribute as it is read through `self`, or through the class when that is `undefined`. */
export function bound(vm: Interpreter, attribute: Value, self: Value | undefined, cls: PyClass, site: Span): Value {
  if (attribute instanceof PyFunction) return self === undefined ? attribute : new BoundMethod(self, attribute);
  if (attribute instanceof Native && attribute.bind) return attribute.bind(vm, self, cls, site);
  if (attribute instanceof Choice) return forEachOption(vm, attribute, (option) => bound(vm, option, self, cls, site));
  const described =
    attribute instanceof Instance ? callMethod(vm, attribute, "__get__", [self ?? null, cls], site) : undefined;
  return described === undefined ? attribute : described;
}

function attributeOf(source: Value, name: string): Derivation {
  // V8 is slow to make one literal inside another.
  const operands = [source];
  return { operation: "attribute", name, operands };
}

function unknownAttribute(source: Value, name: string, site: Span, mayHoldComponents?: boolean): Value {
  return derive(attributeOf(source, name), site, mayHoldComponents === undefined ? undefined : { mayHoldComponents });
}

/** What a base that is not modelled may supply under that name. */
export function inheritedUnknown(cls: PyClass, name: string, site: Span, holder = cls.unknownBase): Value | undefined {
  const base = cls.unknownBase;
  if (!base || !holder) return undefined;
  const mayBuild = base.external !== undefined && !isDataPackage(base.external) && looksLikeInterface(name);
  return unknownAttribute(holder, name, site, base.mayHoldComponents || mayBuild);
}

function instanceAttribute(vm: Interpreter, self: Instance, name: string, site: Span): Value | undefined {
  const { cls } = self;
  cls.hooks.onGet?.(vm, self, name, site);
  const own = self.attributes.get(name);
  const inherited = own === undefined ? cls.lookUp(name) : undefined;
  vm.noteRead(own === undefined ? cls.creation : self.creation, name);
  if (own !== undefined) return narrow(vm, own);
  if (inherited !== undefined && !(self.rest && isPrimitive(inherited))) return bound(vm, inherited, self, cls, site);
  if (name === "__class__") return cls;
  if (name === "__dict__") return new AttributeTable(self);
  if (self.rest) return unknownAttribute(self.rest, name, site);
  let found = cls.hooks.missing?.(vm, self, name, site);
  if (found === undefined && self.inner !== undefined) found = builtinMethod(self.inner, name);
  if (found === undefined) found = callMethod(vm, self, "__getattr__", [name], site);
  if (found !== undefined || !cls.unknownBase) return found;
  found = inheritedUnknown(cls, name, site, new Unknown(cls.unknownBase.reason, site));
  // It is no write, but the same unknown must be found again.
  if (found !== undefined) self.attributes.set(name, found);
  return found;
}

function classAttribute(vm: Interpreter, cls: PyClass, name: string, site: Span): Value | undefined {
  const found = cls.lookUp(name);
  vm.noteRead(cls.creation, name);
  if (found !== undefined) return bound(vm, found, undefined, cls, site);
  if (name === "__name__" || name === "__qualname__") return cls.name;
  if (name === "__mro__" || name === "__bases__")
    return makeSequence(vm, "tuple", name === "__mro__" ? cls.mro : cls.bases);
  if (name === "__dict__") return makeDict(vm, cls.attributes);
  if (name === "__subclasses__") return new NativeFunction(name, () => makeSequence(vm, "list", cls.subclasses));
  if (name === "__new__")
    return new NativeFunction(
      name,
      (_, { positional: [made] }) => new Instance(made instanceof PyClass ? made : cls, vm.creation()),
    );
  if (name === "__init__" && !cls.unknownBase) return new NativeFunction(name, () => null);
  const meta = cls.metaclass?.lookUp(name);
  return meta !== undefined && cls.metaclass
    ? bound(vm, meta, cls, cls.metaclass, site)
    : inheritedUnknown(cls, name, site);
}

function functionAttribute(callee: PyFunction, name: string): Value | undefined {
  const own = callee.attributes?.get(name);
  if (own !== undefined) return own;
  if (name === "__name__") return callee.name;
  return name === "__module__" ? callee.closure.globals.names.get("__name__") : undefined;
}

/** `undefined` when the value, which is no choice, is not seen to have it. */
export function findAttribute(vm: Interpreter, value: Value, name: string, site: Span): Value | undefined {
  if (value instanceof Native) return value.attribute?.(vm, name, site);
  if (value instanceof Instance) return instanceAttribute(vm, value, name, site);
  if (value instanceof Unknown) {
    let found = value.derivedAt(name);
    if (found === undefined && value.external !== undefined) {
      found = value.keepResult(name, externalName(`${value.external}.${name}`, site, attributeOf(value, name)));
    }
    if (found !== undefined) return narrow(vm, found);
    // Any form of a random value is as unique as the value.
    return value.unique
      ? derive(attributeOf(value, name), site, { unique: true })
      : unknownAttribute(value, name, site);
  }
  if (value instanceof PyModule) return moduleAttribute(vm, value, name, site);
  if (value instanceof PyClass) return classAttribute(vm, value, name, site);
  if (value instanceof PyFunction) return functionAttribute(value, name);
  if (value instanceof BoundMethod)
    return name === "__self__" ? value.self : findAttribute(vm, value.method, name, site);
  return builtinMethod(value, name);
}

function attributeOfEach(vm: Interpreter, choice: Choice, name: string, site: Span): Value {
  return forEachOption(vm, choice, (option) => getAttribute(vm, option, name, site));
}

export function getAttribute(vm: Interpreter, value: Value, name: string, site: Span): Value {
  if (value instanceof Choice) return attributeOfEach(vm, value, name, site);
  const found = findAttribute(vm, value, name, site);
  if (found !== undefined) return found;
  const isProjects =
    value instanceof PyModule ||
    (value instanceof Instance && !value.payload && value.cls.definition) ||
    (value instanceof PyClass && value.definition);
  if (isProjects && !name.startsWith("__"))
    return new Unknown("is not set in the code that was followed", site, { mayHoldComponents: true });
  return unknownAttribute(value, name, site, false);
}

function setOnInstance(vm: Interpreter, self: Instance, name: string, value: Value, site: Span): void {
  const inherited = self.cls.lookUp(name);
  if (inherited instanceof Property && inherited.setter !== undefined) {
    callWith(vm, inherited.setter, [self, value], site);
    return;
  }
  if (inherited instanceof Instance && callMethod(vm, inherited, "__set__", [self, value], site) !== undefined) return;
  const own = self.attributes.get(name);
  const old = own === undefined && !(inherited instanceof PyFunction || inherited instanceof Native) ? inherited : own;
  // An attribute that a library's object lacks reads as `None`.
  self.attributes.set(name, override(vm.write(self).when, value, old === undefined && self.payload ? null : old));
  self.cls.hooks.onSet?.(vm, self, name, value, site);
}

function setOnFunction(vm: Interpreter, target: PyFunction, name: string, value: Value): void {
  vm.journal.put((target.attributes ??= new Map<string, Value>()), name, value);
  // Other runs do not see it there.
  if (target.closure.creation.epoch !== vm.epoch) escape(vm, [value]);
}

/** Remembers what was stored in an unknown object, under the key by which it will be read. */
export function storeInUnknown(vm: Interpreter, target: Unknown, key: string | undefined, value: Value): void {
  escape(vm, [value]);
  changeUnknown(vm, target, key);
  if (key === undefined) return;
  const old =
    target.derivedAt(key) ??
    new Unknown(target.reason, target.span, { mayHoldComponents: target.mayHoldComponents, varies: target.varies });
  target.keepDerived(key, override(vm.path, value, old));
}

export function setAttribute(vm: Interpreter, holder: Value, name: string, value: Value, site: Span): void {
  forEachOption(vm, holder, (target) => {
    vm.watcher?.stored?.(target, name, value, site);
    if (target instanceof Instance) setOnInstance(vm, target, name, value, site);
    else if (target instanceof PyModule) writeTo(vm, target.scope, name, value);
    else if (target instanceof PyFunction) setOnFunction(vm, target, name, value);
    else if (target instanceof Native && target.setAttribute) target.setAttribute(vm, name, value, site);
    else if (target instanceof Unknown) storeInUnknown(vm, target, name, value);
    else if (target instanceof PyClass) {
      target.attributes.set(name, override(vm.write(target).when, value, target.lookUp(name)));
    } else escape(vm, [value]);
    return null;
  });
}

/** Sets an attribute past the class's setters and hooks. */
export function setOwnAttribute(vm: Interpreter, self: Instance, name: string, value: Value): void {
  vm.write(self);
  self.attributes.set(name, value);
}

export function deleteAttribute(vm: Interpreter, holder: Value | undefined, name: string): void {
  if (holder instanceof Instance && holder.creation.epoch === vm.epoch && vm.write(holder).when === ALWAYS)
    holder.attributes.delete(name);
}
