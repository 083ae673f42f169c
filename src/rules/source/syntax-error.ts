import type { Finding } from "../../model/diagnostic.ts";
import { groupBy } from "../../base/grouping.ts";
import type { Rule } from "../rule.ts";

const MAX_RELATED = 5;

export const syntaxError: Rule = {
  name: "syntax-error",
  level: "warning",
  summary: "A file of an app that is not valid Python",
  *checkProject(project): Iterable<Finding> {
    // Later faults often follow from the first, so a file gets one finding.
    for (const [first, ...others] of groupBy(project.syntaxErrors, ({ span }) => span.file)) {
      yield {
        span: first.span,
        message: `Syntax error: ${first.message}`,
        consequence: "Python raises `SyntaxError` and runs none of this code.",
        help: "Fix the syntax. Until then the broken code is left out, so findings that depend on it are missing.",
        names: [],
        related: others.slice(0, MAX_RELATED),
      };
    }
  },
};
