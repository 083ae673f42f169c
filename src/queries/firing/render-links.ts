import { cachedByObject } from "../../base/cached.ts";
import type { App } from "../../model/app.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Region } from "../../model/layout.ts";
import { screensOf } from "../screens.ts";
import type { Write, Writer } from "../writes.ts";
import { listenersOf, hasInitialCall } from "./listeners.ts";
import { type Render, routerOf } from "./renders.ts";
import { layoutCallbacksOf } from "./requests.ts";
import { mountPropertiesOf, changesOnMount } from "./user-events.ts";

/** An Output that takes components, with the other callbacks that Dash may call because those come or go. */
export interface RenderLink {
  readonly writer: Writer;
  readonly output: Dependency;
  readonly fires: readonly Writer[];
}

/** The callbacks that listen to what the region's components set as they appear. */
function listenersOnMount(app: App, { components }: Region): Callback[] {
  return components.flatMap((component) =>
    mountPropertiesOf(component).flatMap((property) => {
      const { id } = component;
      const listeners = id && changesOnMount(component, property) !== "no" ? listenersOf(app, { id, property }) : [];
      return listeners.flatMap(({ callback, isCertain }) => (isCertain ? [callback] : []));
    }),
  );
}

/** It does not ask which screens can exist, which would take long for all the renders of a large app. */
function linksOf(
  app: App,
  render: Render,
  { writer, output, regions }: Pick<Write, "writer" | "output" | "regions">,
): RenderLink[] {
  const { byOutput, byInput } = layoutCallbacksOf(app);
  const all = [
    ...regions.flatMap((region) => byOutput.get(region) ?? []).filter((each) => hasInitialCall(each) !== "no"),
    ...regions.flatMap((region) => listenersOnMount(app, region)),
    ...(byInput.get(render) ?? []).flatMap(([callback, calls]) => (calls.mayFire(render) ? [callback] : [])),
  ];
  const fires = [...new Set(all)].filter((other) => other !== writer);
  return fires.length > 0 ? [{ writer, output, fires }] : [];
}

export const renderLinksOf = cachedByObject((app: App): readonly RenderLink[] => {
  const { writes } = screensOf(app).slots;
  const links = [...app.callbacks, ...app.relay.handlers]
    .flatMap((writer) => [...writes.of(writer).values()])
    .filter(({ output }) => output.className !== "set_props")
    .flatMap((write) => linksOf(app, write, write));
  const router = routerOf(app);
  const content = router?.outputs.find(({ property }) => property === "children");
  const pages = app.regions.filter(({ source }) => source.kind === "page");
  return router && content
    ? [...links, ...linksOf(app, "page", { writer: router, output: content, regions: pages })]
    : links;
});
