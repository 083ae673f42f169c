export type JsonScalar = string | number | boolean | null;

/** What a property takes, in the terms of React's `PropTypes`. All but a required type take `null` too. */
export type PropertyType = { readonly isRequired?: true } & (
  | { readonly kind: "any" | "string" | "number" | "boolean" | "function" }
  /** An element is one component. A node may also be a string, a number or a list of nodes. */
  | { readonly kind: "element" | "node" }
  | { readonly kind: "enum"; readonly values: readonly JsonScalar[] }
  | { readonly kind: "union"; readonly options: readonly PropertyType[] }
  | { readonly kind: "array" | "object"; readonly items: PropertyType }
  /** An object with these keys. With `isExact` it may have no others. */
  | { readonly kind: "shape"; readonly fields: Readonly<Record<string, PropertyType>>; readonly isExact: boolean }
);

export const ANY_TYPE: PropertyType = { kind: "any" };

/** A property of a component class, in one release. */
export interface Property {
  /** `data-*` stands for all names that start so. */
  readonly name: string;
  /** As the class documents it, without the keys of dicts. Nothing enforces it, and it may be too narrow. */
  readonly type: PropertyType;
  /** What Dash holds values to in debug mode. Missing where the class has no `propTypes`, or they are not known. */
  readonly checkedType?: PropertyType;
  /** What the component assumes without a value. A callback gets `None` for it, unless the component sets it. */
  readonly defaultValue?: JsonScalar | readonly JsonScalar[];
  /** The constructor raises without it. */
  readonly isRequired?: true;
  /** Where Dash renders components in it: `label` for the whole value, `options[].label` or `marks{}` for parts. */
  readonly componentPaths?: readonly string[];
}
