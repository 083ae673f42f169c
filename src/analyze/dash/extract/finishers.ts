import type { AppBuilder } from "./app-builder.ts";

/** Adds a library's own handlers and callbacks to an app, and gives what it does once all functions have run. */
export type Finisher = (appBuilder: AppBuilder) => () => void;

export class Finishers {
  readonly steps: Finisher[] = [];
}
