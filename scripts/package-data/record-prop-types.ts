// Runs in the page, in place of React's `PropTypes`. A validator that was not made here counts as taking anything.
import { ANY_TYPE, type JsonScalar, type PropertyType } from "../../src/model/property.ts";

type Validators = Readonly<Record<string, unknown>>;

const recorded = new Map<unknown, PropertyType>();

function typeOf(validator: unknown): PropertyType {
  return recorded.get(validator) ?? ANY_TYPE;
}

function typesOf(validators: Validators = {}): Record<string, PropertyType> {
  return Object.fromEntries(Object.entries(validators).map(([name, validator]) => [name, typeOf(validator)]));
}

function validator(type: PropertyType): unknown {
  const [optional, isRequired] = [(): null => null, (): null => null];
  recorded.set(optional, type).set(isRequired, { ...type, isRequired: true });
  return Object.assign(optional, { isRequired });
}

function isScalar(value: unknown): value is JsonScalar {
  return value === null || ["string", "number", "boolean"].includes(typeof value);
}

/** Nested unions and the single choices that TypeScript's literals become are laid flat. */
function unionOf(types: readonly PropertyType[]): PropertyType {
  const all = types.flatMap((type) => (type.kind === "union" ? type.options : [type]));
  if (all.some(({ kind }) => kind === "any")) return ANY_TYPE;
  const values = all.flatMap((type) => (type.kind === "enum" ? type.values : []));
  const others = all.filter(({ kind }) => kind !== "enum");
  const options: PropertyType[] = values.length > 0 ? [{ kind: "enum", values }, ...others] : others;
  const [only] = options;
  // A union takes `null` whatever its options say.
  return only && options.length === 1 && !only.isRequired ? only : { kind: "union", options };
}

const PropTypes = {
  any: validator(ANY_TYPE),
  array: validator({ kind: "array", items: ANY_TYPE }),
  bool: validator({ kind: "boolean" }),
  element: validator({ kind: "element" }),
  elementType: validator(ANY_TYPE),
  func: validator({ kind: "function" }),
  node: validator({ kind: "node" }),
  number: validator({ kind: "number" }),
  object: validator({ kind: "object", items: ANY_TYPE }),
  string: validator({ kind: "string" }),
  symbol: validator(ANY_TYPE),
  arrayOf: (items: unknown): unknown => validator({ kind: "array", items: typeOf(items) }),
  objectOf: (items: unknown): unknown => validator({ kind: "object", items: typeOf(items) }),
  instanceOf: (): unknown => validator(ANY_TYPE),
  oneOf: (values: unknown): unknown =>
    validator(Array.isArray(values) ? { kind: "enum", values: values.filter(isScalar) } : ANY_TYPE),
  oneOfType: (options: unknown): unknown => validator(Array.isArray(options) ? unionOf(options.map(typeOf)) : ANY_TYPE),
  shape: (fields?: Validators): unknown => validator({ kind: "shape", fields: typesOf(fields), isExact: false }),
  exact: (fields?: Validators): unknown => validator({ kind: "shape", fields: typesOf(fields), isExact: true }),
};

function recordedTypes(namespace: string): object | undefined {
  const classes = Reflect.get(window, namespace) as Record<string, { propTypes?: Validators } | undefined> | undefined;
  const checked = Object.entries(classes ?? {}).flatMap(([name, component]) =>
    component?.propTypes ? [[name, typesOf(component.propTypes)] as const] : [],
  );
  return classes && Object.fromEntries(checked);
}

Object.assign(window, { PropTypes, recordedTypes });
