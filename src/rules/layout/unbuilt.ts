import type { App, Project } from "../../analyze/model/app.ts";
import { type Id, plainString } from "../../analyze/model/id.ts";
import { walk } from "../../analyze/python/syntax/walk.ts";
import { type Span, sameSpan } from "../../base/source.ts";

/**
 * Where the app's source gives the id to a component that is never built, as under a setting that is switched off.
 * An app that does not check its ids may be wired for both positions of the switch.
 */
export function unbuiltPlace(app: App, project: Project, id: Id): Span | undefined {
  const text = plainString(id);
  if (text === undefined || app.suppressCallbackExceptions === false) return undefined;
  const built = app.componentsById.find(id).map(({ item }) => item.span);
  let found: Span | undefined;
  for (const file of app.files.filter((each) => each.text.includes(text))) {
    walk(project.parse(file).body, (node) => {
      if (node.kind !== "call" || built.some((span) => sameSpan(span, node))) return;
      found ??= node.keywords.find(
        ({ name, value }) => name === "id" && value.kind === "constant" && value.value === text,
      )?.value;
    });
  }
  return found;
}
