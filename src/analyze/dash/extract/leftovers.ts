import { concatMap } from "../../../base/concat-map.ts";
import { ALWAYS } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { dependenciesOf } from "../../../model/callback.ts";
import { plainString, stringId } from "../../../model/id.ts";
import type { Region } from "../../../model/layout.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { type Instance, payloadOf } from "../../python/values/value.ts";
import type { AppBuilder } from "./app-builder.ts";
import { Built } from "../api/components.ts";
import { RegionBuilder } from "./region-builder.ts";
import { PlacedComponent } from "./placed-component.ts";
import { dashOf } from "../api/process.ts";

/** A string given by position to a class whose parameters are not known may be its id. */
function addPositionalIds(
  vm: Interpreter,
  appBuilders: readonly AppBuilder[],
  components: readonly PlacedComponent[],
  builder: RegionBuilder,
): void {
  const missing = new Set(
    appBuilders.flatMap((appBuilder) => appBuilder.callbacks.flatMap(dependenciesOf).map(({ id }) => plainString(id))),
  );
  for (const { id } of components) missing.delete(plainString(id));
  for (const { object, id } of components) {
    const built = payloadOf(object, Built);
    const found = id ? undefined : built?.loose.find((value) => typeof value === "string" && missing.delete(value));
    const place = { parent: undefined, slot: "children", when: ALWAYS, repeats: false };
    if (built && typeof found === "string")
      builder.components.push(new PlacedComponent(vm, object, built, stringId(found), builder.region, place));
  }
}

/** The components of a process that no layout, page or Output was seen to mount. */
export function leftoverRegions(vm: Interpreter, appBuilders: readonly AppBuilder[], span: Span): Region[] {
  const components = concatMap(appBuilders, (appBuilder) => appBuilder.components);
  const placed = new Set(components.map(({ object }) => object));
  const gather = (kind: "escaped" | "unplaced", objects: Iterable<Instance>): RegionBuilder => {
    const builder = new RegionBuilder(vm, { kind }, kind, span);
    // A parent is built after its children.
    for (const object of [...objects].reverse()) builder.addLeftover(object, placed);
    return builder.finish();
  };
  const escaped = gather("escaped", vm.escaped);
  addPositionalIds(vm, appBuilders, components, escaped);
  // What is thrown away hides nothing.
  const unplaced = gather("unplaced", dashOf(vm).identified);
  unplaced.unreadParts.length = 0;
  return [escaped, unplaced].filter((builder) => builder.components.length > 0).map((builder) => builder.region);
}
