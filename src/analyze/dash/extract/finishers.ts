import type { AppBuilder } from "./app-builder.ts";

/** Libraries add their callbacks, regions and facts to each app here, once Dash's own are in. */
export class Finishers {
  readonly steps: ((appBuilder: AppBuilder) => void)[] = [];
}
