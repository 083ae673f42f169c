import { dependenciesOf } from "../../../model/callback.ts";
import { idKey } from "../../../model/id.ts";
import { Unknown } from "../../python/values/unknown.ts";
import type { Assembly } from "../../dash/extract/app-builder.ts";
import { callbackOf } from "../../dash/extract/callbacks.ts";
import { Blueprints } from "./blueprint.ts";

/** Callbacks that no app took are lost to the app that shows all their ids. */
export function noteUnusedBlueprints(assembly: Assembly): void {
  const { vm } = assembly;
  const { all, taken } = vm.singleton(Blueprints);
  if (all.every(({ registrations }) => registrations.length === 0)) return;
  const shown = new Set(assembly.components.map(({ id }) => id && idKey(id)));
  for (const { instance, registrations, span } of all) {
    const cause = instance.attributes.has("_outside_component_tree") ? "outside-component-tree" : "in-unused-blueprint";
    const unused = registrations.filter(({ target, origin }) => !taken.has(target) && origin === "user");
    if (unused.length > 0 && vm.escaped.has(instance)) {
      assembly.hiddenWiring.push(
        new Unknown("is a blueprint that is handed to code that could not be followed", span, { hides: true }),
      );
    } else if (vm.blindSpots.length + vm.computedImports.length === 0) {
      for (const registration of unused) {
        const when = assembly.whenOf(registration);
        const callback = callbackOf(registration, { when, given: when, shared: false, preventInitialCall: "unknown" });
        const dependencies = dependenciesOf(callback);
        if (dependencies.length > 0 && dependencies.every(({ id }) => shown.has(idKey(id))))
          assembly.lostCallbacks.push({
            callback,
            cause,
            place: span.end > 0 ? span : undefined,
          });
      }
    }
  }
}
