import type { Migration } from "../../model/migration.ts";
import { cellLineOf } from "../../text/position.ts";
import { type CallbackJson, callbackNameJson } from "../model-json.ts";

export interface MigrationJson {
  readonly version: 1;
  readonly callbacks: readonly {
    readonly name: string;
    readonly file: string;
    readonly line: number;
    readonly status: "migrated" | "skipped";
    readonly form: string | null;
    readonly reason: string | null;
    readonly message: string;
    /** The line that the message is about. */
    readonly place: { readonly file: string; readonly line: number } | null;
    readonly help: string | null;
    /** For one that moves: those whose renders no longer fire it. */
    readonly ends?: readonly CallbackJson[];
  }[];
  readonly files: readonly string[];
  readonly requirements: readonly string[];
}

export function migrationJson({ outcomes, changes, requirements }: Migration): MigrationJson {
  const callbacks = outcomes.map(({ name, span, status, form, reason, message, place, help, gain }) => ({
    name,
    file: span.file.name,
    ...cellLineOf(span),
    status,
    form: form ?? null,
    reason: reason ?? null,
    message,
    place: place ? { file: place.file.name, ...cellLineOf(place) } : null,
    help: help ?? null,
    ...(gain && { ends: gain.ends.map(callbackNameJson) }),
  }));
  return { version: 1, callbacks, files: changes.map(({ file }) => file.name), requirements };
}
