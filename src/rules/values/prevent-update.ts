import { externalName } from "../../analyze/python/index/meaning.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { findStatements, lastNameOf } from "../../analyze/python/syntax/accessors.ts";
import type { App } from "../../model/app.ts";
import type { Result } from "../../model/callback.ts";
import type { Finding, Fix } from "../../model/diagnostic.ts";
import { isPattern } from "../../model/id.ts";
import { pythonTypeOf } from "../../model/json.ts";
import { judgeOptions } from "../../model/value-summary.ts";
import type { Writer } from "../../queries/writes.ts";
import { type Span, textOf, sameSpan } from "../../text/source.ts";

/** The edit that swaps a statement's keyword. */
function rewording(statement: Span, from: string, to: string, safe: boolean): Fix | undefined {
  const edit = { span: { ...statement, end: statement.start + from.length }, text: to };
  return textOf(statement).startsWith(from) ? { title: `Use \`${to}\``, safe, edits: [edit] } : undefined;
}

function isInTry(index: ProjectIndex, span: Span): boolean {
  return index.pathTo(span).some(({ kind }) => kind === "try");
}

/** `undefined` when the result is something else. */
export function returnedPreventUpdate(
  index: ProjectIndex,
  writer: Writer,
  { span, value, when }: Result,
): Finding | undefined {
  const verdict = judgeOptions(value, when, (option) =>
    pythonTypeOf(option) === "PreventUpdate" ? { partial: false } : undefined,
  );
  if (!verdict || writer.outputs.length === 0) return undefined;
  const returned = index.nodeAt(span, "return")?.value;
  const isSpelt = lastNameOf(returned?.kind === "call" ? returned.callee : returned) === "PreventUpdate";
  return {
    span,
    severity: verdict.partial ? "warning" : "error",
    message: `\`${writer.name}\` returns \`PreventUpdate\`, and does not raise it`,
    consequence: "Dash takes it for a value, and the request fails.",
    help: "Write `raise PreventUpdate`.",
    names: [writer.name, "PreventUpdate"],
    fix: isSpelt ? rewording(span, "return", "raise", !isInTry(index, span)) : undefined,
  };
}

export function* raisedNoUpdate(app: App, index: ProjectIndex, writers: readonly Writer[]): Iterable<Finding> {
  for (const file of app.files.filter(({ text }) => /raise\b.*no_update/.test(text))) {
    for (const statement of findStatements(index.parse(file).body, "raise")) {
      if (!statement.value || externalName(index, statement.value) !== "dash.no_update") continue;
      const [scope] = index.of(file).enclosing(statement);
      const writer = writers.find(({ body }) => body && scope && sameSpan(body.span, scope));
      // Some releases take no bare `no_update` for a list of Outputs.
      const isPlain = writer?.outputs.length === 1 && !writer.outputs.some(({ id }) => isPattern(id));
      yield {
        span: statement,
        severity: writer && !isInTry(index, statement) ? "error" : "warning",
        message: "`no_update` is raised, but it is no exception",
        consequence: "Python raises `TypeError` in its place.",
        help: "Return `no_update`, or raise `PreventUpdate`.",
        names: [scope?.kind === "function" ? scope.name.name : "", "no_update"],
        fix: writer && rewording(statement, "raise", "return", isPlain && !isInTry(index, statement)),
      };
    }
  }
}
