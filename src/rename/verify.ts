import type { Project } from "../analyze/project.ts";
import type { App } from "../model/app.ts";
import { type Id, keyBy } from "../model/id.ts";
import type { Doubt, Reference } from "../queries/references/reference.ts";
import { ownersIn, wiringOf } from "../queries/references/wiring.ts";
import { hasName, renamedId, type Renaming } from "./renaming.ts";

/** The app's references, and the whole ids that its callbacks compare their triggers with. */
function factsOf(app: App): Reference[] {
  const tests = ownersIn(app).flatMap((owner) =>
    (owner.body?.behaviour.triggerTests ?? []).flatMap(({ span, part, value, isSubstring }): Reference[] => {
      if (isSubstring) return [];
      const fact = { kind: "id", role: "use", span, owner } as const;
      if (typeof part === "object")
        return value.kind === "dict"
          ? []
          : [{ ...fact, id: { kind: "dict", entries: new Map([[part.key, value]]), open: true } }];
      const [, id] =
        part === "prop-id" && value.kind === "constant" ? (/^([^.]+)/.exec(String(value.value)) ?? []) : [];
      if (id?.startsWith("{")) return [];
      return part === "property" ? [] : [{ ...fact, id: id === undefined ? value : { kind: "constant", value: id } }];
    }),
  );
  return [...wiringOf(app), ...tests];
}

function describe({ kind, role, property, owner, component, span }: Reference, id: Id): string {
  return JSON.stringify([kind, role, property, owner?.name, component?.type, span.file.path, keyBy(id, () => "?")]);
}

/** The first place where the edited project's wiring is not the original's under the new name. */
export function firstDifference(
  project: Project,
  edited: Project,
  renamed: ReadonlySet<App>,
  renaming: Renaming,
): Doubt | undefined {
  for (const [position, app] of project.apps.entries()) {
    const counterpart = edited.apps[position];
    if (counterpart?.span.file.path !== app.span.file.path || edited.apps.length !== project.apps.length)
      return { span: app.span, reason: "the apps would no longer be the same" };
    const counts = new Map<string, number>();
    for (const fact of factsOf(counterpart))
      counts.set(describe(fact, fact.id), (counts.get(describe(fact, fact.id)) ?? 0) + 1);
    const lost = factsOf(app).filter((fact) => {
      const isRenamed = renamed.has(app) && hasName(fact, renaming.name);
      const key = describe(fact, isRenamed ? renamedId(fact.id, renaming) : fact.id);
      counts.set(key, (counts.get(key) ?? 0) - 1);
      return (counts.get(key) ?? 0) < 0;
    });
    const computed = lost.find((fact) => renamed.has(app) && hasName(fact, renaming.name));
    if (computed)
      return { span: computed.span, reason: "it is computed, or comes from a string that could not be traced" };
    if (lost[0]) return { span: lost[0].span, reason: "another id would change too" };
    if ([...counts.values()].some((count) => count > 0))
      return { span: app.span, reason: "the app would get other wiring" };
  }
  return undefined;
}
