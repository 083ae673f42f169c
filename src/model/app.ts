import type { Condition } from "../conditions/condition.ts";
import type { SourceFile, Span } from "../text/source.ts";
import type { Callback, LostCallback } from "./callback.ts";
import type { Environment } from "./environment.ts";
import type { IdIndex } from "./id-index.ts";
import type { UnknownValue } from "./id.ts";
import type { Component, Page, Prop, Region } from "./layout.ts";
import type { Relay } from "./relay.ts";
import type { Scripts } from "./scripts.ts";
import type { Flag } from "./value-summary.ts";

/** A use of a modelled library's name, which some of its versions may lack. */
export interface ApiUse {
  /**
   * `dash_core_components`, `dash.ctx`, `dash.dcc.LogoutButton`, `dash.Dash.run_server`, `dash_relay.registry`;
   * for a keyword, `dash.Dash(use_pages)`, `dash.callback(background)` or `dash.Output(allow_duplicate)`.
   */
  readonly name: string;
  /** The attribute access, the imported name, or the keyword argument. */
  readonly span: Span;
  readonly when: Condition;
  /** In a `try` that would catch its failure. */
  readonly caught: boolean;
  /** It is made as the app is imported, and not by a callback or layout function. */
  readonly isOnImport: boolean;
}

/** `app.name = value` or `app.config.name = value`, with `config.` kept in the name. */
export interface Assignment extends Prop {
  readonly name: string;
  /** Position in the run, to order it against other events. */
  readonly order: number;
}

export interface App {
  /** `undefined` for wiring that no entry reaches. Rules that need the whole app stay quiet about that. */
  readonly entry: SourceFile | undefined;
  /** Its variable. */
  readonly name: string;
  /** The `Dash(...)` call; without an entry, the first callback. */
  readonly span: Span;
  /** When the entry builds it. */
  readonly when: Condition;
  /** `Dash`, `DashProxy`, `DjangoDash`, ... */
  readonly className: string;
  /** The constructor's keyword arguments. */
  readonly options: ReadonlyMap<string, Prop>;
  readonly assignments: readonly Assignment[];
  readonly suppressCallbackExceptions: Flag;
  readonly usePages: Flag;
  /** Absolute; `undefined` when unknown. */
  readonly assetsFolder: string | undefined;
  /** The files that ran. */
  readonly files: readonly SourceFile[];
  readonly callbacks: readonly Callback[];
  readonly lostCallbacks: readonly LostCallback[];
  /** The `on_error` functions, as callbacks without dependencies. The browser knows nothing of them. */
  readonly errorHandlers: readonly Callback[];
  readonly regions: readonly Region[];
  /** The components of all regions that have an id. */
  readonly componentsById: IdIndex<Component>;
  readonly pages: readonly Page[];
  /** Why the app may have components that no region shows: unread parts, no layout seen, limits, broken files. */
  readonly hiddenComponents: readonly UnknownValue[];
  /** Those of them that come from another package or a stored layout, and so may have ids that the project never spells. */
  readonly foreignParts: readonly UnknownValue[];
  /** Why it may have more callbacks, handlers or pages than those listed. */
  readonly hiddenWiring: readonly UnknownValue[];
  /** The other apps of its process. */
  readonly siblings: readonly App[];
  readonly apiUses: readonly ApiUse[];
  readonly relay: Relay;
  readonly environment: Environment;
  readonly scripts: Scripts;
}

/** Whether every component that the app can show is in its regions. */
export function areComponentsKnown(app: App): boolean {
  return app.entry !== undefined && app.hiddenComponents.length === 0;
}

/** The first reason why the app may show a component that its regions lack. */
export function hiddenComponentOf(app: App): UnknownValue | undefined {
  return app.hiddenComponents[0];
}

/** What may explain that a project has no app. */
export interface UncheckedCode {
  /** The first file that imports Dash among those that were skipped, such as tests. */
  readonly skippedFile?: SourceFile;
  /** A framework on top of Dash that the project uses, and that has no model. */
  readonly framework?: string;
}
