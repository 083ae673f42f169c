import { spanKey } from "../../text/source.ts";
import type { Rule } from "../rule.ts";

const CONSEQUENCES = {
  raises: "raises `TypeError` here",
  hangs: "never comes to an end here, since a `Patch` has an item at every position",
  "is-constant": "gets the same answer here on every call",
} as const;

export const patchRead: Rule = {
  name: "patch-read",
  level: "error",
  summary: "A `Patch` is read as if it held the data",
  checkApp: (app) =>
    [...app.callbacks, ...app.relay.handlers].flatMap(({ body, name }) =>
      (body?.behaviour.patchReads ?? []).map(({ span, effect }) => ({
        span,
        severity: effect === "is-constant" ? "warning" : undefined,
        message: "A `Patch` is read here, but it only records changes and holds no data",
        consequence: `\`${name}\` ${CONSEQUENCES[effect]}.`,
        help: "Take the property as a State, and read that.",
        names: [name],
        cause: spanKey(body?.span ?? span),
      })),
    ),
};
