import type { Callback, Dependency } from "../../model/callback.ts";
import type { Emitter, Handler } from "../../model/relay.ts";
import { cellLineOf, lineOf, positionAt, showLine } from "../../text/position.ts";
import type { Span } from "../../text/source.ts";
import type { GraphId } from "./components.ts";
import type { LineRange } from "./graph.ts";

/** The part of the app that a node stands for. */
export type Subject =
  | { readonly kind: "target"; readonly target: GraphId }
  | { readonly kind: "callback"; readonly callback: Callback }
  /** The aliases of one function. */
  | { readonly kind: "handlers"; readonly handlers: readonly [Handler, ...Handler[]] }
  /** Those that one call makes for one action. */
  | { readonly kind: "emitters"; readonly emitters: readonly [Emitter, ...Emitter[]] }
  | { readonly kind: "action" };

export function ownersOf(subject: Subject): readonly (Callback | Handler)[] {
  return subject.kind === "callback" ? [subject.callback] : subject.kind === "handlers" ? subject.handlers : [];
}

/** All that a callback reads and writes, with `running`, `progress`, `cancel` and `set_props`. */
export function wiresOf(owner: Callback | Handler): Dependency[] {
  const triggers = owner.kind === "handler" ? [] : owner.inputs;
  const extras = owner.kind === "handler" ? [] : owner.extras.map(({ dependency }) => dependency);
  return [...triggers, ...owner.states, ...owner.outputs, ...extras, ...(owner.body?.setProps ?? [])];
}

/** All the source that it is made of. */
export function sourcesOf(subject: Subject): Span[] {
  switch (subject.kind) {
    case "target":
      return subject.target.components.map(({ span }) => span);
    case "callback":
    case "handlers":
      return ownersOf(subject).flatMap(({ span, body }) => (body ? [span, body.span] : [span]));
    case "emitters":
      return subject.emitters.flatMap(({ span, component }) => [span, component.span]);
    case "action":
      return [];
  }
}

/** Where it is written. */
export function spanOf(subject: Subject): Span | undefined {
  switch (subject.kind) {
    case "target":
      return (subject.target.components[0] ?? subject.target.uses[0])?.span;
    case "callback":
      return subject.callback.span;
    case "handlers":
      return subject.handlers[0].span;
    case "emitters":
      return subject.emitters[0].span;
    case "action":
      return undefined;
  }
}

export function lineRangeOf(span: Span): LineRange {
  const { line } = cellLineOf(span);
  const length = positionAt(span.file, span.end).line - lineOf(span);
  return { file: showLine(span).replace(/:\d+$/, ""), first: line, last: line + length };
}
