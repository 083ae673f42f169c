import type { Project } from "../analyze/project.ts";
import type { App } from "../model/app.ts";
import { type Id, plainString } from "../model/id.ts";
import { sameSpan, type Span } from "../text/source.ts";
import { literalIdsIn } from "./literal-ids.ts";

/**
 * Where the app's source gives the id to a component that is never built, as under a setting that is switched off.
 * An app that does not check its ids may be wired for both positions of the switch.
 */
export function unbuiltPlace(app: App, project: Project, id: Id): Span | undefined {
  const text = plainString(id);
  if (text === undefined || app.suppressCallbackExceptions === false) return undefined;
  const built = app.componentsById.find(id).flatMap(({ item }) => [item.span, ...item.callers]);
  return app.files
    .filter((file) => file.text.includes(text))
    .flatMap((file) => literalIdsIn(project.index.of(file)).get(text) ?? [])
    .find(({ call }) => !built.some((span) => sameSpan(span, call)))?.value;
}
