import { cachedByObject } from "../../../base/cached.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Condition } from "../../../conditions/condition.ts";
import { type Span, textOf } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import { isPrimitive, type Item, type Primitive, Text, type Value } from "./value.ts";

/** How an unknown was worked out from other values. */
export interface Derivation {
  readonly operation: "attribute" | "item" | "element" | "call" | "operator";
  /** The attribute's name, the operator, or the modelled function; else empty. */
  readonly name: string;
  /** The object, or the callee of a call, comes first. */
  readonly operands: readonly Value[];
}

export interface UnknownTraits {
  readonly mayHoldComponents?: boolean;
  readonly unique?: boolean;
  readonly varies?: boolean;
  readonly type?: Unknown["type"];
  readonly external?: string;
  readonly label?: string;
  readonly derivation?: Derivation;
}

/** What has been asked of an unknown, so that asking again gives the same condition. */
export interface Questions {
  readonly truth: Condition;
  equalities: Map<Primitive, Condition> | undefined;
  /** It is true, or false, and equals none of the constants asked about so far. */
  otherTrue: Condition;
  otherFalse: Condition;
}

const NO_TRAITS: UnknownTraits = {};
const MAX_LABEL_LENGTH = 32;
const MAX_STRUCTURAL_KEY_LENGTH = 400;
let nextKey = 0;

export function nextUnknownKey(): number {
  return nextKey;
}

export class Unknown {
  readonly key = nextKey++;
  /** The key of the unknown that keeps it, and so gives it to whoever asks again; else its own. */
  lifetimeKey = this.key;

  /** It may be, or give, components and code that were never seen. */
  readonly mayHoldComponents: boolean;
  readonly unique: boolean;
  readonly varies: boolean;
  readonly type: "str" | "number" | "bool" | "object" | undefined;
  /** The dotted name of something imported from a package that is not modelled. */
  readonly external: string | undefined;
  readonly derivation: Derivation | undefined;
  questions: Questions | undefined = undefined;
  /** What was appended to it. */
  added: Item[] | undefined = undefined;
  /** The project's function that it may be a wrapper of. */
  wraps: Value | undefined = undefined;
  /** For a name imported from a module that was still running: looks it up again. */
  retry: (() => Value | undefined) | undefined = undefined;
  private readonly givenLabel: string | undefined;
  private knownStructuralKey: string | undefined = undefined;
  // Attributes, items and pure results, so that an unknown equals itself. Most have one at most, and need no map.
  private firstKey: string | undefined = undefined;
  private firstDerived: Value = null;
  private moreDerived: Map<string, Value> | undefined = undefined;

  constructor(
    readonly reason: string,
    readonly span: Span | undefined,
    traits = NO_TRAITS,
  ) {
    this.mayHoldComponents = traits.mayHoldComponents ?? false;
    this.unique = traits.unique ?? false;
    this.varies = traits.varies ?? false;
    this.type = traits.type;
    this.external = traits.external;
    this.derivation = traits.derivation;
    this.givenLabel = traits.label;
  }

  derivedAt(key: string): Value | undefined {
    return key === this.firstKey ? this.firstDerived : this.moreDerived?.get(key);
  }

  forgetDerived(key: string): void {
    if (key === this.firstKey) this.firstKey = undefined;
    this.moreDerived?.delete(key);
  }

  /** Keeps the result of a pure operation on it. */
  keepResult(key: string, result: Unknown): Unknown {
    result.lifetimeKey = this.lifetimeKey;
    this.keepDerived(key, result);
    return result;
  }

  keepDerived(key: string, value: Value): Value {
    if ((this.firstKey ??= key) === key) this.firstDerived = value;
    else (this.moreDerived ??= new Map()).set(key, value);
    return value;
  }

  allDerived(): Value[] {
    return [...(this.firstKey === undefined ? [] : [this.firstDerived]), ...(this.moreDerived?.values() ?? [])];
  }

  get label(): string {
    const text = this.givenLabel ?? (this.span ? textOf(this.span).slice(0, 200).replace(/\s+/g, " ") : "?");
    const letters = Array.from(text);
    return letters.length > MAX_LABEL_LENGTH ? `${letters.slice(0, MAX_LABEL_LENGTH - 1).join("")}…` : text;
  }

  /** Equal for unknowns that were worked out alike, such as two calls of one function with the same arguments. */
  get structuralKey(): string {
    return this.structuralKeyWithin(MAX_STRUCTURAL_KEY_LENGTH / 10);
  }

  private structuralKeyWithin(depth: number): string {
    if (this.knownStructuralKey !== undefined) return this.knownStructuralKey;
    let structuralKey = this.external;
    if (structuralKey === undefined && this.derivation && !this.unique && depth > 0) {
      const of = (value: Value): string => {
        if (value instanceof Text) return value.parts.map(of).join("+");
        if (value instanceof Unknown) return value.structuralKeyWithin(depth - 1);
        return isPrimitive(value) ? JSON.stringify(value) : identityOf(value);
      };
      structuralKey = `${this.derivation.operation}:${this.derivation.name}(${this.derivation.operands.map(of).join()})`;
    }
    return (this.knownStructuralKey =
      structuralKey !== undefined && structuralKey.length < MAX_STRUCTURAL_KEY_LENGTH ? structuralKey : `#${this.key}`);
  }
}

/** The unknown, and those that it was taken from or is the result of, the nearest first. */
export function originsOf(value: Unknown): Unknown[] {
  const origins: Unknown[] = [];
  for (let each: Value | undefined = value; each instanceof Unknown; each = each.derivation?.operands[0])
    if (origins.push(each) > LIMITS.valueDepth) break;
  return origins;
}

export const identityOf = cachedByObject<object, string>(() => `@${nextKey++}`);

/** Equal for values that cannot change and are surely equal; `undefined` for any other. */
function stableKey(value: Value): string | undefined {
  if (isPrimitive(value)) return typeof value === "string" ? `'${value}` : String(value);
  if (value instanceof Unknown) return `#${value.key}`;
  return value instanceof Text ? value.parts.map(stableKey).join("\0") : undefined;
}

/** Among the operands and the parts of their texts, the one that lives the shortest. */
function youngestUnknown(operands: readonly Value[]): Unknown | undefined {
  let youngest: Unknown | undefined;
  for (const operand of operands) {
    const found = operand instanceof Text ? youngestUnknown(operand.parts) : operand;
    if (found instanceof Unknown && (!youngest || found.lifetimeKey > youngest.lifetimeKey)) youngest = found;
  }
  return youngest;
}

/** What a result takes from the unknowns among its operands. */
interface InheritedTraits {
  /** The first that is the project's own, or else the first of all. */
  source: Unknown | undefined;
  mayHoldComponents: boolean;
  varies: boolean;
}

function inherit(inherited: InheritedTraits, operands: readonly Value[]): InheritedTraits {
  for (const operand of operands) {
    if (typeof operand !== "object") continue;
    if (operand instanceof Unknown) {
      const { source } = inherited;
      if (!source || (source.external !== undefined && operand.external === undefined)) inherited.source = operand;
      inherited.mayHoldComponents ||= operand.mayHoldComponents;
      inherited.varies ||= operand.varies;
    } else if (operand instanceof Text) inherit(inherited, operand.parts);
  }
  return inherited;
}

/** A new unknown that takes its reason and its traits from the operands. */
export function deriveFresh(derivation: Derivation, site: Span | undefined, traits = NO_TRAITS): Unknown {
  const { mayHoldComponents, varies, unique, type, external, label } = traits;
  const inherited = inherit({ source: undefined, mayHoldComponents: false, varies: false }, derivation.operands);
  return new Unknown(inherited.source?.reason ?? "is computed in a way that is not modelled", site, {
    mayHoldComponents: mayHoldComponents ?? (type === undefined && inherited.mayHoldComponents),
    varies: varies ?? inherited.varies,
    unique,
    type,
    external,
    label,
    derivation,
  });
}

/** The result of a pure operation: the same unknown whenever the operands are the same. */
export function derive(derivation: Derivation, site: Span | undefined, traits?: UnknownTraits): Value {
  const holder = youngestUnknown(derivation.operands);
  const key = holder && derivedKey(derivation);
  if (!holder || key === undefined) return deriveFresh(derivation, site, traits);
  const known = holder.derivedAt(key);
  return known === undefined ? holder.keepResult(key, deriveFresh(derivation, site, traits)) : known;
}

/** Where the youngest unknown among the operands keeps the result. Its own attributes go by their bare names. */
export function derivedKey({ operation, name, operands }: Derivation): string | undefined {
  const first = operands[0];
  if (operation === "attribute" && (first instanceof Unknown || (first instanceof Text && first.parts.length === 1)))
    return name;
  let key = operation + name;
  for (const operand of operands) {
    const part = stableKey(operand);
    if (part === undefined) return undefined;
    key += `\x01${part}`;
  }
  return key;
}

/** The result of a modelled function or operator that could not be worked out. */
export function computed(
  name: string,
  operands: readonly Value[],
  site: Span | undefined,
  type?: Unknown["type"],
): Value {
  return derive({ operation: "operator", name, operands }, site, { type });
}

/** To be called before code changes an unknown object. What was asked of it no longer holds. */
export function changeUnknown(vm: Interpreter, target: Unknown, key?: string): void {
  const { questions, added } = target;
  target.questions = undefined;
  if (target.lifetimeKey >= (vm.journal.checkpoint?.firstUnknownKey ?? 0)) return;
  const old = key === undefined ? undefined : target.derivedAt(key);
  target.added = added?.slice();
  vm.journal.onRollBack(() => {
    Object.assign(target, { questions, added });
    if (key !== undefined) target.forgetDerived(key);
    if (key !== undefined && old !== undefined) target.keepDerived(key, old);
  });
}
