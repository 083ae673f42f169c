import { concatMap } from "../base/concat-map.ts";
import type { Condition } from "../conditions/condition.ts";
import type { Span } from "../text/source.ts";
import type { Callback, Dependency } from "./callback.ts";
import type { Id, UnknownValue } from "./id.ts";
import type { Handler } from "./relay.ts";
import type { ValueSummary } from "./value-summary.ts";

export interface Prop {
  readonly value: ValueSummary;
  /** The keyword argument, or the positional one. */
  readonly span: Span;
  readonly when: Condition;
  /** Assigned as an attribute, or spelt in a dict that stands for a component, which no constructor checks. */
  readonly isSetLater?: true;
}

/** One place of a component in a region. A component that is mounted twice gives two of these. */
export interface Component {
  /** An id that is one of several gives a component for each, under conditions that exclude each other. */
  readonly id: Id | undefined;
  /** The class's own name, such as `Button`. */
  readonly type: string;
  /** The module that exports it: `dash.html`, `dash.dcc`, `dash.dash_table`, `dash_mantine_components`, ... */
  readonly library: string;
  /** The project's own subclass of it, as with an all-in-one component. */
  readonly subclass: string | undefined;
  /** `library` for those that Pages, dash-relay or a framework add; their span is the user's call. */
  readonly origin: "user" | "library";
  /** The constructor call. */
  readonly span: Span;
  readonly idSpan: Span | undefined;
  /** The calls that led to the constructor, innermost first. */
  readonly callers: readonly Span[];
  /** The same for all places of one Python object. */
  readonly instance: number;
  /** By keyword; a first positional argument is `children` only where that is certain. */
  readonly props: ReadonlyMap<string, Prop>;
  /** It may have been given more properties, as by `**unknown`. */
  readonly openProps: boolean;
  /** Built in a `try` that would catch what its constructor raises: as that very exception, or as any. */
  readonly caught?: "by-name" | "broadly";
  readonly region: Region;
  readonly parent: Component | undefined;
  /** The parent's property that holds it. */
  readonly slot: string;
  /** When it is there, given that its region is. It includes the parent's condition. */
  readonly when: Condition;
  /** It stands in a loop of unknown length, so there may be none or many. */
  readonly repeats: boolean;
}

/** A place in a region that may hold components of which nothing is known. */
export interface UnreadPart {
  readonly unknown: UnknownValue;
  readonly parent: Component | undefined;
  readonly when: Condition;
}

export interface Page {
  /** The name given to `register_page`. */
  readonly module: string | undefined;
  /** Given or inferred; `undefined` when unknown. */
  readonly path: string | undefined;
  readonly pathTemplate: string | undefined;
  readonly span: Span;
  readonly when: Condition;
  readonly hasLayout: boolean | "unknown";
  /** Where the layout is a function of the project. `keywords` are the names that it takes, unless it takes any. */
  readonly layoutFunction?: {
    readonly header: Span;
    readonly required: readonly string[];
    readonly keywords?: readonly string[];
  };
  /** `undefined` when unknown. */
  readonly redirectsFrom: readonly string[] | undefined;
  /** Dash found its module in the pages folder. */
  readonly isFound: boolean;
  /** It is registered before any app is built. */
  readonly isEarly: boolean;
}

export type RegionSource =
  /** `app.layout`. With `isFunction` it is built anew on each page load. */
  | { readonly kind: "layout"; readonly isFunction: boolean; readonly isTuple?: boolean }
  | { readonly kind: "validation" }
  /** Shown in `_pages_content.children`. */
  | { readonly kind: "page"; readonly page: Page }
  /**
   * What a callback or handler writes to an Output or passes to `set_props`. With `keepsOld`, what
   * was there may stay: it returns a `Patch`, or a list built on its State.
   */
  | {
      readonly kind: "output";
      readonly output: Dependency;
      readonly writer: Callback | Handler;
      readonly keepsOld: boolean;
      /** It keeps what was there, but replaces or takes out some of that. */
      readonly prunesOld?: boolean;
    }
  /** Built, and handed to code that could not be followed: it may be anywhere or nowhere. */
  | { readonly kind: "escaped" }
  /** Built, but not seen to be placed. */
  | { readonly kind: "unplaced" };

/** Components that are mounted as a whole. Its branches are told apart by each component's `when`. */
export interface Region {
  readonly source: RegionSource;
  /** `layout`, `page /reports` or `tabs.children`. */
  readonly label: string;
  readonly span: Span;
  /** Parents come before their children. Those without an id are here too. */
  readonly components: readonly Component[];
  readonly unreadParts: readonly UnreadPart[];
}

export function componentsIn(regions: Iterable<Region>): Component[] {
  return concatMap(regions, (region) => region.components);
}
