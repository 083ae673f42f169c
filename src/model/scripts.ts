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

/** What the syntax shows of a result. `no-return`: the function has no `return`; `dropped`: nor any effect. */
export type ScriptValue =
  | { readonly kind: "array"; readonly length: number }
  | { readonly kind: "string" | "scalar" | "object" | "nothing" | "no-update" | "no-return" | "dropped" | "unknown" };

export interface ScriptResult {
  readonly value: ScriptValue;
  /** Finding the place takes a search, and only a finding needs it. */
  locate(): Span;
}

export interface ScriptFunction {
  /** Its start, up to the body: in an asset, or inside the Python string. */
  readonly span: Span;
  /** Without a rest parameter. */
  readonly parameters: readonly ScriptParameter[];
  /** It has a rest parameter, or reads `arguments`. */
  readonly variadic: boolean;
  readonly results: readonly ScriptResult[];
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

/** A call of `document.getElementById`. */
export interface ElementLookup {
  readonly id: Id;
  /** The id argument. */
  locate(): Span;
}

/** A name that a function reads, and that neither the page nor a script that was read defines. */
export interface UndefinedName {
  readonly name: string;
  readonly span: Span;
  /** The names that are declared around it. */
  readonly visible: readonly string[];
  /** A script that was not read may define it. */
  readonly mayBeUnread: boolean;
}

/** An expression that AG Grid evaluates. */
export interface GridCode {
  /** Why the grid cannot parse it. */
  readonly failure: string | undefined;
  /** The names that it calls, or that it consists of. */
  readonly names: readonly string[];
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
      /** No script from elsewhere can define it. */
      readonly isCertain: boolean;
      /** The function of that name in `window[namespace]`, where Dash does not look. */
      readonly misplaced: Span | undefined;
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
  /** Of that function. */
  elementLookups(callback: Callback): readonly ElementLookup[];
  /** Of that function. */
  undefinedNames(callback: Callback): readonly UndefinedName[];
  readGridCode(text: string): GridCode;
  /** Whether a script may put the name in a global table, such as `dashAgGridFunctions`. */
  mayDefine(table: string, name: string): boolean;
  /** What `dash_clientside[namespace][name]` is once all scripts have run. */
  lookUp(namespace: string, name: string): FunctionLookup;
  /** Whether any script, inline or in the assets, holds the text. */
  mentions(text: string): boolean;
  /** How often they hold it. */
  count(text: string): number;
}

export const NO_SCRIPTS: Scripts = {
  syntaxErrors: [],
  idUses: [],
  buildsComponents: false,
  rendererCalls: [],
  ownAssets: [],
  functionOf: () => undefined,
  functions: () => new Map(),
  elementLookups: () => [],
  undefinedNames: () => [],
  readGridCode: () => ({ failure: undefined, names: [] }),
  mayDefine: () => true,
  count: () => 0,
  lookUp: () => ({ kind: "possible" }),
  mentions: () => false,
};
