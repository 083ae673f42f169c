import type { Dependency } from "../../../model/callback.ts";
import { stringId } from "../../../model/id.ts";
import type { Page } from "../../../model/layout.ts";
import { hashOf } from "../../python/values/dict.ts";
import { narrow } from "../../python/values/choice.ts";
import { Unknown } from "../../python/values/unknown.ts";
import type { Value } from "../../python/values/value.ts";
import type { AppBuilder } from "./app-builder.ts";
import { libraryCallback } from "./callbacks.ts";
import { impliedDependency } from "../api/dependencies.ts";
import { within } from "../api/summarize.ts";
import { Pages, type RegisteredPage } from "../api/pages.ts";

/** Dash takes `layout` only from a module that it ran itself, under the very name that the page gives. */
function lacksLayout({ scanned, unreadPages }: Pages, { caller }: RegisteredPage, name: string | undefined): boolean {
  if (name === undefined || unreadPages.length > 0) return false;
  const module = scanned.get(name) ?? caller;
  if (!module || module.scope.starSources) return false;
  if (!module.scope.names.has("layout")) return true;
  const realName = [...scanned].find(([, each]) => each === module)?.[0];
  // Which packages Dash puts before the name is not sure, so only the last part is compared.
  return typeof realName === "string" && realName.split(".").at(-1) !== name.split(".").at(-1);
}

function addPage(appBuilder: AppBuilder, registered: RegisteredPage): void {
  const { vm } = appBuilder;
  const { entry, span, path } = registered;
  const field = (name: string): Value =>
    within(vm, path, () => narrow(vm, entry.entries.get(hashOf(name))?.value ?? null));
  const text = (name: string): string | undefined => {
    const value = field(name);
    return typeof value === "string" ? value : undefined;
  };
  const supplied = field("layout");
  const own = registered.caller?.scope.names.get("layout");
  const layout = supplied instanceof Unknown && entry.rest ? (own ?? supplied) : (supplied ?? own);
  const hasLayout =
    supplied !== null || (lacksLayout(vm.singleton(Pages), registered, text("module")) ? false : "unknown");
  const page: Page = {
    module: text("module"),
    path: text("path"),
    pathTemplate: text("path_template"),
    span,
    when: appBuilder.whenOf(registered),
    hasLayout,
  };
  appBuilder.pages.push(page);
  const label = `page ${page.pathTemplate ?? page.path ?? page.module ?? "?"}`;
  if (layout !== undefined) appBuilder.mountLayout({ kind: "page", page }, label, span, layout, path);
}

/** Adds the pages, and the callbacks by which Dash shows them. */
export function extractPages(appBuilder: AppBuilder): void {
  const { pages, unreadPages, registry } = appBuilder.vm.singleton(Pages);
  for (const [name, page] of pages)
    if (typeof name !== "string" || registry.entries.has(hashOf(name))) addPage(appBuilder, page);
  appBuilder.hiddenComponents.push(...unreadPages);
  appBuilder.hiddenWiring.push(...unreadPages);
  const { span } = appBuilder;
  const on = (role: "input" | "output", id: string, property: string): Dependency =>
    impliedDependency(role, stringId(id), property, span);
  appBuilder.callbacks.push(
    libraryCallback(
      "pages router",
      span,
      [
        on("output", "_pages_content", "children"),
        on("output", "_pages_store", "data"),
        on("input", "_pages_location", "pathname"),
        on("input", "_pages_location", "search"),
      ],
      { preventInitialCall: true },
    ),
    libraryCallback(
      "pages title",
      span,
      [on("output", "_pages_dummy", "children"), on("input", "_pages_store", "data")],
      { kind: "clientside" },
    ),
  );
}
