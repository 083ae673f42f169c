import type { App } from "../../analyze/model/app.ts";
import type { Dependency } from "../../analyze/model/callback.ts";
import { type Id, isPattern, showId } from "../../analyze/model/id.ts";
import type { Component } from "../../analyze/model/layout.ts";
import { screensOf } from "../../analyze/model/screens.ts";
import { lookAlike } from "../../analyze/model/screens-writes.ts";
import type { Call } from "../../analyze/python/syntax/nodes.ts";
import { Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";
import { canBeClicked } from "./kinds.ts";
import { unseenButtons } from "./unseen.ts";

/** All that can trigger one click Input. */
export interface Buttons {
  readonly components: readonly Component[];
  /** Constructor calls with a matching id that the evaluator did not reach. */
  readonly unseen: readonly Call[];
  readonly hasUnseen: boolean;
}

function isUnknown(id: Id | undefined): boolean {
  return id?.kind === "unknown";
}

/** Throws unless it is proven that no other component can trigger the Input. */
export function findButtons(code: Code, app: App, input: Dependency): Buttons {
  const hits = app.componentsById.find(input.id).filter(({ item }) => item.region.source.kind !== "validation");
  const isSure = ({ item, match }: (typeof hits)[number]): boolean =>
    match === "yes" || (!!item.id && lookAlike(item.id, input.id));
  const components = hits.filter(isSure).map(({ item }) => item);
  const doubtful = hits.filter((hit) => !isSure(hit) && canBeClicked(hit.item)).map(({ item }) => item);
  const likely = doubtful.find(({ id }) => !isUnknown(id));
  if (likely?.id)
    throw new Skip(
      "unknown-component",
      likely.idSpan ?? likely.span,
      `\`${showId(likely.id)}\` may or may not match its Input`,
    );

  const isOpen = doubtful.length > 0 || app.hiddenComponents.length > 0 || app.hiddenWiring.length > 0;
  const unseen = isOpen ? unseenButtons(code, app, input, components) : [];
  if (components.length + unseen.length === 0)
    throw new Skip("unknown-component", input.span, `no component that matches \`${showId(input.id)}\` was found`);
  if (!isPattern(input.id) && unseen.length > 0)
    throw new Skip("unknown-component", input.span, "not all its buttons were found");

  const [write] = screensOf(app).slots.writes.to(input.id, input.property ?? "");
  const script = app.scripts.idUses.find((use) => use.via === "set_props" && mayName(app, use.id, components));
  const setter =
    write?.output.span ?? (script?.properties.some(({ name }) => name === input.property) ? script.span : undefined);
  if (setter)
    throw new Skip(
      "clicks-written",
      setter,
      `\`${input.property}\` of its buttons is also set by code, which is no click`,
    );
  return { components, unseen, hasUnseen: unseen.length > 0 };
}

function mayName(app: App, id: Id, components: readonly Component[]): boolean {
  return app.componentsById.find(id).some(({ item }) => components.includes(item));
}
