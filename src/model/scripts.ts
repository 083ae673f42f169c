import type { SourceFile, Span } from "../text/source.ts";
import type { Callback } from "./callback.ts";
import type { Id } from "./id.ts";

export interface ScriptParameter {
  /** As written, without a default value. */
  readonly name: string;
  readonly hasDefault: boolean;
  /** The function's body mentions it. */
  readonly used: boolean;
}

export interface ScriptFunction {
  /** Its start, up to the body: in an asset, or inside the Python string. */
  readonly span: Span;
  /** Without a rest parameter. */
  readonly parameters: readonly ScriptParameter[];
  /** It has a rest parameter, or reads `arguments`. */
  readonly variadic: boolean;
}

/** A call of `dash_clientside.set_props`, `dash_ag_grid.getApi` or `getApiAsync`. */
export interface ScriptIdUse {
  readonly via: "set_props" | "getApi";
  /** What JavaScript computes is an unknown. */
  readonly id: Id;
  /** The id argument. */
  readonly span: Span;
  /** The keys that `set_props` is seen to write. */
  readonly properties: readonly { readonly name: string; readonly span: Span }[];
  /** The callback whose inline code holds it. Code in an asset may never run, or be meant for another app. */
  readonly callback: Callback | undefined;
}

/** Inline code calls `dash_clientside.name`, without asking first whether it is there. */
export interface RendererCall {
  readonly name: string;
  readonly span: Span;
  readonly callback: Callback;
}

export interface ScriptSyntaxError {
  readonly span: Span;
  readonly message: string;
  /** False when unknown code stands before it, which could make it right. */
  readonly certain: boolean;
  /** `undefined` in an asset. */
  readonly callback: Callback | undefined;
}

export type FunctionLookup =
  | { readonly kind: "defined" }
  /** Code that could not be read may define it. */
  | { readonly kind: "possible" }
  | {
      readonly kind: "missing";
      /** The functions that each namespace does have. */
      readonly namespaces: ReadonlyMap<string, readonly string[]>;
      /** It was defined, and then `by` replaced its namespace. */
      readonly replaced: { readonly definition: Span; readonly by: Span } | undefined;
    };

/** What an app's JavaScript, inline and in assets, defines and uses. */
export interface Scripts {
  readonly syntaxErrors: readonly ScriptSyntaxError[];
  readonly idUses: readonly ScriptIdUse[];
  /** Some script has an object with the keys of a component. */
  readonly buildsComponents: boolean;
  readonly rendererCalls: readonly RendererCall[];
  /** The scripts among the assets, without vendored and minified ones. */
  readonly ownAssets: readonly SourceFile[];
  /** The function that a clientside callback runs, inline or from an asset, when that is known. */
  functionOf(callback: Callback): ScriptFunction | undefined;
  /** The functions of `dash_clientside` once all scripts have run, by `namespace.name`. */
  functions(): ReadonlyMap<string, Span>;
  /** What `dash_clientside[namespace][name]` is once all scripts have run. */
  lookUp(namespace: string, name: string): FunctionLookup;
  /** Whether any script, inline or in the assets, holds the text. */
  mentions(text: string): boolean;
}

export const NO_SCRIPTS: Scripts = {
  syntaxErrors: [],
  idUses: [],
  buildsComponents: false,
  rendererCalls: [],
  ownAssets: [],
  functionOf: () => undefined,
  functions: () => new Map(),
  lookUp: () => ({ kind: "possible" }),
  mentions: () => false,
};
