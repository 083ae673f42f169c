import { dependenciesOf } from "../../../model/callback.ts";
import { idKey } from "../../../model/id.ts";
import type { AppBuilder } from "../../dash/extract/app-builder.ts";
import { callbackOf } from "../../dash/extract/callbacks.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { Blueprints } from "./blueprint.ts";

/** Callbacks that no app took are lost to the app that shows all their ids. */
export function noteUnusedBlueprints(appBuilder: AppBuilder): void {
  const { vm } = appBuilder;
  const { all, taken } = vm.singleton(Blueprints);
  if (all.every(({ registrations }) => registrations.length === 0)) return;
  const shown = new Set(Array.from(appBuilder.objects.keys(), ({ id }) => id && idKey(id)));
  for (const { instance, registrations, span } of all) {
    const cause = instance.attributes.has("_outside_component_tree") ? "outside-component-tree" : "in-unused-blueprint";
    const unused = registrations.filter(({ target, origin }) => !taken.has(target) && origin === "user");
    if (unused.length > 0 && vm.escaped.has(instance)) {
      appBuilder.hiddenWiring.push(
        new Unknown("is a blueprint that is handed to code that could not be followed", span, {
          mayHoldComponents: true,
        }),
      );
    } else if (vm.unreadCode.length + vm.computedImports.length === 0) {
      for (const registration of unused) {
        const when = appBuilder.whenOf(registration);
        const callback = callbackOf(registration, { when, given: when, shared: false, preventInitialCall: "unknown" });
        const dependencies = dependenciesOf(callback);
        if (dependencies.length > 0 && dependencies.every(({ id }) => shown.has(idKey(id))))
          appBuilder.lostCallbacks.push({
            callback,
            cause,
            place: span.end > 0 ? span : undefined,
          });
      }
    }
  }
}
