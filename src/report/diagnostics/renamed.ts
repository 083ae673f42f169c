import { cachedByObject } from "../../base/cached.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import type { Report } from "./report.ts";

/** The report with other names for the files of its findings, their related places and its failures. */
export function withFileNames(report: Report, rename: (name: string) => string): Report {
  const renamed = cachedByObject((file: SourceFile): SourceFile => ({ ...file, name: rename(file.name) }));
  const moved = <Item extends { readonly span: Span }>(item: Item): Item => ({
    ...item,
    span: { file: renamed(item.span.file), start: item.span.start, end: item.span.end },
  });
  return {
    ...report,
    diagnostics: report.diagnostics.map((each) => ({ ...moved(each), related: each.related.map(moved) })),
    failures: report.failures.map(({ file, message }) => ({ file: file && rename(file), message })),
  };
}
