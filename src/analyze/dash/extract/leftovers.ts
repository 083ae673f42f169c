import { concatMap } from "../../../base/concat-map.ts";
import { ALWAYS } from "../../../conditions/condition.ts";
import { dependenciesOf } from "../../../model/callback.ts";
import { plainString, stringId } from "../../../model/id.ts";
import type { Component, Region } from "../../../model/layout.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { type Instance, payloadOf } from "../../python/values/value.ts";
import { Built } from "../api/components.ts";
import { dashOf } from "../api/process.ts";
import type { AppBuilder } from "./app-builder.ts";
import { componentAt } from "./component.ts";
import { RegionBuilder } from "./region-builder.ts";

/** A string given by position to a class whose parameters are not known may be its id. */
function addPositionalIds(
  vm: Interpreter,
  appBuilders: readonly AppBuilder[],
  objects: ReadonlyMap<Component, Instance>,
  builder: RegionBuilder,
): void {
  const missing = new Set(
    appBuilders.flatMap((appBuilder) => appBuilder.callbacks.flatMap(dependenciesOf).map(({ id }) => plainString(id))),
  );
  for (const { id } of objects.keys()) missing.delete(plainString(id));
  for (const [{ id }, object] of objects) {
    const built = payloadOf(object, Built);
    const found = id ? undefined : built?.loose.find((value) => typeof value === "string" && missing.delete(value));
    const place = { parent: undefined, slot: "children", when: ALWAYS, repeats: false };
    if (built && typeof found === "string")
      builder.components.push(componentAt(vm, object, built, stringId(found), builder.region, place));
  }
}

/** The components of a process that no layout, page or Output was seen to mount. */
export function leftoverRegions(vm: Interpreter, appBuilders: readonly AppBuilder[], span: Span): Region[] {
  const mounted = new Map(concatMap(appBuilders, (appBuilder) => appBuilder.objects));
  const placed = new Set(mounted.values());
  const gather = (kind: "escaped" | "unplaced", objects: Iterable<Instance>): RegionBuilder => {
    const builder = new RegionBuilder(vm, { kind }, kind, span);
    // A parent is built after its children.
    for (const object of [...objects].reverse()) builder.addLeftover(object, placed);
    return builder.finish();
  };
  const escaped = gather("escaped", vm.escaped);
  addPositionalIds(vm, appBuilders, mounted, escaped);
  // What is thrown away hides nothing.
  const unplaced = gather("unplaced", dashOf(vm).identified);
  unplaced.unreadParts.length = 0;
  return [escaped, unplaced].filter((builder) => builder.components.length > 0).map((builder) => builder.region);
}
