import type { Project } from "../../analyze/project.ts";
import { type Group, groupBy } from "../../base/grouping.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import { idKey, showId } from "../../model/id.ts";
import type { Handler } from "../../model/relay.ts";
import { definitionOf, feedsOf, leavesOf } from "../../queries/references/arguments.ts";
import { referencesIn } from "../../queries/references/index.ts";
import { namespacesOf } from "../../queries/references/namespaces.ts";
import type { Reference } from "../../queries/references/reference.ts";
import { ownersIn } from "../../queries/references/wiring.ts";
import { spanKey } from "../../text/source.ts";
import { pack } from "../packed-references.ts";
import { type Outline, type OutlineCallback, type OutlineNamespace, plainSpan } from "../messages.ts";

export function showDependency({ id, property = "?" }: Dependency): string {
  return `${showId(id)}.${property}`;
}

/** Each time that one function, or one clientside callback, is registered. */
export function registrationsOf({ apps }: Project): Group<Callback | Handler>[] {
  return groupBy(apps.flatMap(ownersIn), ({ body, span }) => spanKey(body?.span ?? span));
}

function outlineCallback({ index }: Project, owner: Callback | Handler): OutlineCallback {
  const definition = definitionOf(index, owner);
  const span = plainSpan(definition ?? owner.span);
  const parameters = Array.from(feedsOf(index, owner), ([parameter, feed]) => ({
    span: plainSpan(parameter),
    feed: leavesOf(feed)
      .map((each) => `${each.className}(${showDependency(each)})`)
      .join(", "),
  }));
  const nameSpan = definition?.kind === "function" ? plainSpan(definition.name) : { ...span, end: span.start };
  return { name: owner.name, span, nameSpan, outputs: owner.outputs.map(showDependency), parameters };
}

/** `undefined` if it stopped because `isUnwanted` said yes. */
export function outlineOf(project: Project, isUnwanted: () => boolean): Outline | undefined {
  const namespaces: OutlineNamespace[] = [];
  const properties = new Map<string, readonly string[]>();
  for (const namespace of namespacesOf(project)) {
    const references = new Map<string, Reference>();
    for (const reference of referencesIn(project.index, namespace)) {
      if (isUnwanted()) return undefined;
      const { role, id, span, property, owner, component } = reference;
      const key = `${role} ${idKey(id)} ${spanKey(span)} ${property} ${owner?.name} ${component?.where}`;
      if (!references.has(key)) references.set(key, reference);
      if (!component || properties.has(`${component.library}.${component.type}`)) continue;
      const known = namespace.apps[0]?.environment.componentClass(component.library, component.type)?.properties;
      properties.set(`${component.library}.${component.type}`, [...(known?.keys() ?? [])]);
    }
    const paths = new Set([...namespace.files, ...namespace.assets].map(({ path }) => path));
    namespaces.push({ paths, ...pack(references.values()) });
  }
  const callbacks = registrationsOf(project).map(([first]) => outlineCallback(project, first));
  return { namespaces, callbacks, properties, syntaxErrors: project.syntaxErrors.length };
}
