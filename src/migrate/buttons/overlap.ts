import type { Dependency } from "../../model/callback.ts";
import { type Component, componentsIn } from "../../model/layout.ts";
import { rendersOf } from "../../queries/firing/renders.ts";
import { screensOf } from "../../queries/screens.ts";
import { type Span, spanContains } from "../../text/source.ts";
import type { AppCallback } from "../candidates.ts";
import { Skip } from "../skip.ts";
import type { Site } from "./sites.ts";

function nested(span: Span): Skip {
  return new Skip(
    "nested-click",
    span,
    "one clickable component lies inside another, and only the inner one would send its event",
  );
}

/** Throws where one click reaches two components, or one component would need two actions. */
export function checkOverlap(
  { app, callback }: AppCallback,
  moving: ReadonlyMap<Dependency, readonly Site[]>,
  marked: readonly Site[],
): void {
  const screens = screensOf(app);
  const sites = [...moving.values()].flat();
  const own = new Set(sites.flatMap(({ components }) => components));
  const emitters = new Set([
    ...app.relay.emitters.map(({ component }) => component),
    ...marked.flatMap(({ components }) => components),
  ]);
  const staying = callback.inputs.filter((input) => !moving.has(input) && /click/i.test(input.property ?? ""));
  const heard = new Set(staying.flatMap((input) => screens.targetsOf(input)));
  const isTaken = (component: Component): boolean => emitters.has(component) || heard.has(component);

  for (const { call, components } of sites) {
    const isWrapped = components.some(({ parent }) => parent && emitters.has(parent) && !parent.id);
    if (isWrapped || components.some(isTaken) || marked.some((other) => other.call === call))
      throw new Skip(
        "shared-component",
        call,
        "this component already serves other click Inputs, and can carry only one action",
      );
    const other = [...marked, ...sites].find(
      (each) => each.call !== call && (spanContains(each.call, call) || spanContains(call, each.call)),
    );
    if (other) throw nested(other.call);
  }
  const counted = [...moving.keys()].flatMap((input) => screens.targetsOf(input));
  const twice = counted.find((component, index) => counted.indexOf(component) < index);
  if (twice) throw new Skip("shared-component", twice.span, "this component matches two of its Inputs");
  for (const component of own) {
    const outer = rendersOf(app)
      .holdersOf(component)
      .find((each) => own.has(each) || isTaken(each));
    if (outer) throw nested(outer.span);
  }
  const all = [...own, ...emitters];
  const unplaced = all.find(({ region }) => !screens.isPlaced(region));
  for (const { parent } of unplaced ? app.regions.flatMap(({ unreadParts }) => unreadParts) : []) {
    const outer =
      parent && [parent, ...rendersOf(app).holdersOf(parent)].find((each) => all.includes(each) && each !== unplaced);
    if (outer && !/Button|Icon/.test(outer.type)) throw nested(outer.span);
  }
  const regions = new Set([...app.regions, ...[...own].map(({ region }) => region)]);
  const inner = componentsIn(regions).find(
    (each) =>
      isTaken(each) &&
      rendersOf(app)
        .holdersOf(each)
        .some((outer) => own.has(outer)),
  );
  if (inner) throw nested(inner.span);
}
