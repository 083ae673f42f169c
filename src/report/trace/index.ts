import { groupBy } from "../../base/grouping.ts";
import { UsageError } from "../../base/usage-error.ts";
import type { App } from "../../model/app.ts";
import { appName, listed, selectApps } from "../../queries/graph/select.ts";
import { type Trace, traceName, tracePage } from "../../queries/trace.ts";
import { traceJson } from "./json.ts";

export interface TraceOptions {
  /** An id, `id.property`, or an action. */
  readonly id?: string;
  /** The page whose loading to trace, in place of an id. */
  readonly page?: string;
  /** An entry file, an app's variable, or `file:variable`. */
  readonly app?: string;
}

export function checkTraceOptions({ id, page }: TraceOptions): void {
  if ((id === undefined) === (page === undefined))
    throw new UsageError("name either an id to trace, or a page with --page.");
}

/** The one trace that the options ask for. It throws a `UsageError` when apps give several answers. */
export function chooseTrace(all: readonly App[], options: TraceOptions): Trace {
  checkTraceOptions(options);
  const { id, page = "" } = options;
  const apps = selectApps(all, options.app);
  const found = id === undefined ? tracePage(apps, page) : traceName(apps, id);
  const started = found.filter(({ app }) => app.entry);
  const traces = started.length > 0 ? started : found;
  const [first, other] = groupBy(traces, (each) => JSON.stringify(traceJson(each)));
  if (first && !other) return first[0];
  const names = listed(traces.map(({ app }) => appName(app)));
  throw new UsageError(`several apps have \`${id ?? page}\`: ${names}. Choose one with --app.`);
}
