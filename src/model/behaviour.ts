import type { Span } from "../text/source.ts";
import type { Dependency } from "./callback.ts";
import type { Id } from "./id.ts";

/** A comparison of what triggered the callback with something that the code spells out. */
export interface TriggerTest {
  readonly span: Span;
  /** The component, `id.property`, the property alone, or one key of a dict id. */
  readonly part: "id" | "prop-id" | "property" | { readonly key: string };
  readonly value: Id;
  /** It only has to occur in the text. */
  readonly isSubstring: boolean;
}

/** A property that is read as a State and returned whole to an Output. */
export interface WriteBack {
  readonly state: Dependency;
  readonly output: Dependency;
  /** False when it only ever returns the State as it came. */
  readonly changes: boolean;
  /** It does so on every run. */
  readonly always: boolean;
  /** Nothing is read from it: it is only added to or written into. */
  readonly onlyAdds: boolean;
}

/** What a wildcard Input's components report when they are mounted without having been clicked. */
export type IdleClicks = "none" | "zero" | "kept";

/** What a function does with its trigger and its arguments. All is worked out on demand. */
export interface Behaviour {
  triggerTests(): readonly TriggerTest[];
  /** With `trigger`, only those of a run that this Input starts. */
  writeBacks(trigger?: Dependency): readonly WriteBack[];
  /** Whether it compares the Input's value with particular values, and so may act on only some. */
  comparesValueOf(input: Dependency): boolean;
  /** Whether it is seen to act on its trigger when the Input's components are merely mounted. */
  actsWithoutClick(input: Dependency, clicks: IdleClicks): boolean;
}
