import type { Finding } from "../../model/diagnostic.ts";
import { severalWorkers } from "../../queries/deployment.ts";
import type { Writer } from "../../queries/writes.ts";
import { type Span, spanKey } from "../../text/source.ts";
import type { Rule } from "../rule.ts";

export const sharedState: Rule = {
  name: "shared-state",
  level: "hint",
  summary: "What one visitor does is kept in a global that other requests read",
  *checkApp(app, { host }): Iterable<Finding> {
    const writers = [...app.callbacks, ...app.relay.handlers];
    for (const writer of writers) {
      for (const { span, name } of writer.body?.behaviour.sharedChanges ?? []) {
        // A variable may be read only after the same call has set it. A list or dict keeps what earlier calls left.
        const reader = writers.find(
          ({ body }) => body?.behaviour.sharedReads.has(name) && (body !== writer.body || typeof name !== "string"),
        );
        if (reader) yield report(writer, reader, span, severalWorkers(host, app)?.span);
      }
    }
  },
};

function report(writer: Writer, reader: Writer, span: Span, workers: Span | undefined): Finding {
  return {
    span,
    severity: workers && "warning",
    message: `\`${writer.name}\` keeps what one visitor did in a global, which \`${reader.name}\` reads for every visitor`,
    consequence: workers
      ? "Each worker has its own copy, so the answer hangs on which of them takes the request."
      : "Visitors see and overwrite each other's data.",
    help: "Keep it in a `dcc.Store`, or in a database under the visitor's session.",
    names: [writer.name],
    cause: spanKey(writer.body?.span ?? span),
    related: [
      ...(reader === writer ? [] : [{ span: reader.body?.header ?? reader.span, message: "read here" }]),
      ...(workers ? [{ span: workers, message: "several workers are started here" }] : []),
    ],
  };
}
