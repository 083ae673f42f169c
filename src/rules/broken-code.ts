import { posix } from "node:path";
import type { Project } from "../analyze/project.ts";
import { findAll } from "../analyze/python/syntax/accessors.ts";
import type { App } from "../model/app.ts";
import type { Finding } from "../model/diagnostic.ts";
import { type Span, spanContains, textOf } from "../text/source.ts";

/** The first syntax error in a file of the app, or in one that may import such a file and so be its real entry. */
export function syntaxErrorIn(app: App, { syntaxErrors, apps }: Project): Span | undefined {
  const mayImport = ({ file }: Span): boolean =>
    !apps.some(({ entry }) => entry === file) &&
    app.files.some(({ path }) => file.text.includes(posix.basename(path, ".py")));
  return syntaxErrors.find(({ span }) => app.files.includes(span.file) || mayImport(span))?.span;
}

/** Whether the finding is in a function or statement that is broken, or that uses a name which only broken code sets. */
export function restsOnBrokenCode({ span }: Finding, { syntaxErrors, index }: Project): boolean {
  const errors = syntaxErrors.filter((error) => error.span.file === span.file);
  const path = errors.length > 0 ? index.pathTo(span) : [];
  const unit = path.findLast(({ kind }) => kind === "function") ?? path[0];
  if (!unit) return false;
  if (errors.some((error) => spanContains(unit, error.span))) return true;
  const words = new Set(
    findAll(index.parse(span.file).body, "broken").flatMap((node) => textOf(node).match(/\w+/g) ?? []),
  );
  return findAll([unit], "name").some((node) => words.has(node.name) && index.bindingsOf(node.name, node).length === 0);
}
