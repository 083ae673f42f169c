import type { Callback, Dependency } from "../model/callback.ts";
import { type Id, isKnown, type Scalar, showId } from "../model/id.ts";
import type { Handler } from "../model/relay.ts";
import { cellLineOf } from "../text/position.ts";
import type { Span } from "../text/source.ts";

export interface PlaceJson {
  readonly file: string;
  readonly line: number;
  /** In a notebook, the cell within which `line` counts. */
  readonly cell?: number;
}

/** What names a callback or a handler. */
export interface CallbackJson extends PlaceJson {
  readonly name: string;
  readonly kind: "server" | "clientside" | "handler";
}

export interface IdJson {
  /** `null` when it is not fully known. `pattern` then says what is. */
  readonly id: unknown;
  readonly pattern?: string;
}

export interface DependencyJson extends IdJson {
  readonly property: string | null;
}

function scalarJson(value: Scalar): unknown {
  if (value.kind === "wildcard") return [value.wildcard];
  return value.kind === "constant" ? value.value : null;
}

export function idJson(id: Id): IdJson {
  if (!isKnown(id)) return { id: null, pattern: showId(id) };
  if (id.kind !== "dict") return { id: scalarJson(id) };
  return { id: Object.fromEntries([...id.entries].map(([key, value]) => [key, scalarJson(value)])) };
}

export function dependencyJson({ id, property }: Pick<Dependency, "id" | "property">): DependencyJson {
  return { ...idJson(id), property: property ?? null };
}

export function placeJson(span: Span): PlaceJson {
  return { file: span.file.name, ...cellLineOf(span) };
}

export function callbackNameJson({
  name,
  kind,
  span,
}: Pick<Callback | Handler, "name" | "kind" | "span">): CallbackJson {
  return { name, kind, ...placeJson(span) };
}
