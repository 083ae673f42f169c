import { groupBy } from "../../base/grouping.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { unknownsIn, showId, type UnknownValue } from "../../model/id.ts";
import { severalWorkers } from "../../queries/deployment.ts";
import { sameSpan, spanKey } from "../../text/source.ts";
import { distinctPlaces } from "../places.ts";
import type { Rule } from "../rule.ts";
import { pythonIdUses } from "./id-uses.ts";

export const unstableId: Rule = {
  name: "unstable-id",
  level: "hint",
  summary: "An id in a callback that differs from process to process",
  *checkApp(app, { host }): Iterable<Finding> {
    const uses = [...pythonIdUses(app)].flatMap((use) => {
      // A library may give a callback an Output of its own.
      if (use.owner?.kind !== "handler" && use.owner && sameSpan(use.span, use.owner.span)) return [];
      const source = unknownsIn(use.id).find(isRandom)?.span;
      return source && use.owner ? [{ use, source }] : [];
    });
    if (uses.length === 0 || app.files.some(({ text }) => /\brandom\.seed\(/.test(text))) return;
    const workers = app.entry && severalWorkers(host, app);
    const differ = workers && !workers.preloads ? workers : undefined;
    for (const group of groupBy(uses, ({ source }) => spanKey(source))) {
      const [{ use, source }] = group;
      yield {
        span: use.span,
        severity: differ ? "warning" : "hint",
        message: `The id \`${showId(use.id)}\` is another one in each process`,
        consequence: differ
          ? 'A request that reaches another worker than the page did fails: "Callback function not found".'
          : "After a restart, or with several workers, an open page asks for callbacks that the server does not have.",
        help: "Use a fixed id, or one made from a name or a counter.",
        names: [use.owner?.name ?? "", showId(use.id)],
        related: distinctPlaces(
          [
            { span: source, message: "the random part" },
            ...(differ ? [{ span: differ.span, message: "several workers serve the app" }] : []),
            ...group.map((other) => ({ span: other.use.span, message: "also used here" })),
          ],
          use.span,
        ),
      };
    }
  },
};

function isRandom({ unique, varies, isSeeded }: UnknownValue): boolean {
  return unique && !varies && !isSeeded;
}
