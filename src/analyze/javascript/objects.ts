import type { Function as FunctionNode } from "acorn";
import type { Script } from "./script.ts";

export const UNKNOWN = Symbol("unknown");

export interface FunctionValue {
  readonly script: Script;
  readonly node: FunctionNode;
}

/** `undefined` is JavaScript's own. */
export type JsValue = JsObject | FunctionValue | string | typeof UNKNOWN | undefined;

/** An object, or the variables of a scope. */
export class JsObject {
  readonly members = new Map<string, JsValue>();
  /** It may have other members than those seen, or other values in them. */
  isOpen = false;

  get(key: string): JsValue {
    return this.members.get(key) ?? (this.isOpen ? UNKNOWN : undefined);
  }

  /** A write that may not happen keeps what was there as well. */
  set(key: string, value: JsValue, isCertain: boolean): void {
    this.members.set(key, isCertain ? value : either(this.members.get(key), value));
  }

  /** As `Object.assign` and `...` do. */
  copyFrom(source: JsValue, isCertain: boolean): void {
    if (source === UNKNOWN || (source instanceof JsObject && source.isOpen)) this.isOpen = true;
    if (source instanceof JsObject) for (const [key, value] of source.members) this.set(key, value, isCertain);
  }
}

/** Code that is not followed may add anything to it, and to what it holds. */
export function escape(value: JsValue, seen = new Set<JsObject>()): typeof UNKNOWN {
  if (value instanceof JsObject && !seen.has(value)) {
    seen.add(value);
    value.isOpen = true;
    for (const member of value.members.values()) escape(member, seen);
  }
  return UNKNOWN;
}

/** A value that has all that either has. */
export function either(a: JsValue, b: JsValue): JsValue {
  if (a === undefined || a === b) return b;
  if (b === undefined) return a;
  const isBlank = (value: JsValue): boolean => value instanceof JsObject && value.members.size === 0 && !value.isOpen;
  if (a instanceof JsObject && isBlank(b)) return a;
  escape(a);
  return escape(b);
}

export function isFunctionValue(value: JsValue): value is FunctionValue {
  return typeof value === "object" && !(value instanceof JsObject);
}
