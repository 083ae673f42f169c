import type { ProjectIndex } from "../analyze/python/index/project-index.ts";
import { stringOf } from "../analyze/python/syntax/accessors.ts";
import type { App } from "../model/app.ts";
import { type SourceFile, type Span, spanContains } from "../text/source.ts";

/** The literal that a string in a property came from: within the property, else the only one in its file or the app. */
export function whereSpelt(index: ProjectIndex, { files }: App, text: string, prop: Span): Span {
  const literalsIn = (file: SourceFile): Span[] =>
    index.of(file).strings.filter((literal) => stringOf(literal) === text);
  const own = literalsIn(prop.file);
  const inside = own.find((literal) => spanContains(prop, literal));
  if (inside) return inside;
  const found = own.length > 0 ? own : files.filter((file) => file.text.includes(text)).flatMap(literalsIn);
  return (found.length === 1 && found[0]) || prop;
}
