import type { Project } from "../../analyze/model/app.ts";
import type { Finding } from "../../base/diagnostic.ts";
import type { SourceFile } from "../../base/source.ts";
import type { Rule } from "../rule.ts";

type Problem = Project["syntaxErrors"][number];

const MAX_RELATED = 5;

export const syntaxError: Rule = {
  name: "syntax-error",
  level: "warning",
  summary: "A file of an app that is not valid Python",
  *checkProject(project): Iterable<Finding> {
    const byFile = new Map<SourceFile, [Problem, ...Problem[]]>();
    for (const problem of project.syntaxErrors) {
      const earlier = byFile.get(problem.span.file);
      if (earlier) earlier.push(problem);
      else byFile.set(problem.span.file, [problem]);
    }
    // Later faults often follow from the first, so a file gets one finding.
    for (const [first, ...others] of byFile.values()) {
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
