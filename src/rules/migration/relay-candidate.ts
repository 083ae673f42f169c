import { findCandidates } from "../../migrate/candidates.ts";
import { gainOf } from "../../migrate/outcome.ts";
import { Planner } from "../../migrate/plan.ts";
import { Skip } from "../../migrate/skip.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";

export const relayCandidate: Rule = {
  name: "relay-candidate",
  level: "hint",
  summary: "A callback that `migrate` can move to dash-relay, which saves requests",
  *checkProject(project) {
    const candidates = findCandidates(project).filter(({ follows }) => !follows);
    if (candidates.length === 0) return;
    for (const [{ callback }, moves] of new Planner(project).plan(candidates)) {
      if (moves instanceof Skip) continue;
      const { ends } = gainOf(moves);
      if (ends.length === 0) continue;
      yield {
        span: callback.span,
        message: `\`${callback.name}\` listens to clicks through a wildcard, and can move to dash-relay.`,
        consequence: `Dash calls it, at the cost of a round trip, when its buttons are rendered by ${listed(ends.map(({ name }) => name))}.`,
        help: `Run \`relay-lint migrate --only ${callback.name}\` to see the change.`,
        names: [callback.name],
      };
    }
  },
};
