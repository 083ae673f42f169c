import { cachedByObject } from "../../base/cached.ts";
import type { App } from "../../model/app.ts";
import { type Callback, dependenciesOf, type Dependency } from "../../model/callback.ts";
import { stringId } from "../../model/id.ts";
import type { Region } from "../../model/layout.ts";
import type { Handler } from "../../model/relay.ts";
import { pageFinder } from "../graph/pages.ts";
import type { Reference } from "./reference.ts";

/** The user's callbacks, registered or not, and handlers. */
export function ownersIn(app: App): (Callback | Handler)[] {
  const callbacks = [...app.callbacks, ...app.lostCallbacks.map(({ callback }) => callback)];
  return [...callbacks.filter(({ origin }) => origin === "user"), ...app.relay.handlers];
}

export function namedBy(owner: Callback | Handler): Dependency[] {
  const own =
    owner.kind === "handler"
      ? [...owner.outputs, ...owner.states]
      : [...dependenciesOf(owner), ...owner.extras.map(({ dependency }) => dependency)];
  return [...own, ...(owner.body?.setProps ?? [])];
}

function describer(app: App): (region: Region) => string {
  const pagesOf = pageFinder(app);
  return cachedByObject((region: Region) => {
    const { source } = region;
    const pages = pagesOf([region]).map((page) => `page ${page}`);
    if (source.kind === "output") return [`rendered by ${source.writer.name}`, ...pages].join(", ");
    if (source.kind === "unplaced" || source.kind === "escaped") return "not seen in a layout";
    return pages.join(", ") || region.label;
  });
}

function* componentReferences(app: App): Iterable<Reference> {
  const describe = describer(app);
  for (const region of app.regions) {
    for (const { id, idSpan, span, library, type } of region.components) {
      if (!id) continue;
      const component = { library, type, where: describe(region) };
      yield { kind: "id", id, span: idSpan ?? span, role: "definition", component, isIndirect: !idSpan };
    }
  }
}

function* ownerReferences(owner: Callback | Handler): Iterable<Reference> {
  for (const { id, idSpan, role, property } of namedBy(owner))
    yield { kind: "id", id, span: idSpan, role, property, owner };
  if (owner.kind === "handler")
    yield { kind: "action", id: owner.actionId, span: owner.actionSpan, role: "definition", owner };
  else if (owner.clientside?.kind === "function") {
    const { namespace = "?", name = "?", span } = owner.clientside;
    yield { kind: "function", id: stringId(`${namespace}.${name}`), span, role: "use", owner };
  }
}

/** The references that the evaluator has seen, at the expressions that gave them their values. */
export const wiringOf = cachedByObject((app: App): readonly Reference[] => [
  ...componentReferences(app),
  ...ownersIn(app).flatMap((owner) => [...ownerReferences(owner)]),
  ...app.scripts.idUses.map(({ id, span, via, properties, callback }): Reference => {
    const property = properties.map(({ name }) => name).join(", ") || undefined;
    return { kind: "id", id, span, role: via === "set_props" ? "output" : "use", property, owner: callback };
  }),
  ...app.relay.emitters.map(({ actionId, span }): Reference => ({
    kind: "action",
    id: actionId,
    span,
    role: "use",
    isIndirect: true,
  })),
]);
