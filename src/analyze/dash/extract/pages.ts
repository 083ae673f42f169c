import { type Dependency, PAGES_ROUTER } from "../../../model/callback.ts";
import { stringId } from "../../../model/id.ts";
import type { Page } from "../../../model/layout.ts";
import { hashOf } from "../../python/values/dict.ts";
import { narrow } from "../../python/values/choice.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { PyFunction, type Value } from "../../python/values/value.ts";
import type { AppBuilder } from "./app-builder.ts";
import { libraryCallback } from "./callbacks.ts";
import { impliedDependency } from "../api/dependencies.ts";
import { summarize, within } from "../api/summarize.ts";
import { Pages, type RegisteredPage } from "../api/pages.ts";
import { type ValueSummary, isSequence } from "../../../model/value-summary.ts";
import { certain } from "../../python/values/sequence.ts";
import { dashOf } from "../api/process.ts";
import { GroupingReader } from "../api/signature-groupings.ts";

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

function parametersOf(layout: Value): Page["layoutFunction"] {
  if (!(layout instanceof PyFunction)) return undefined;
  const { parameters } = layout.node;
  const named = parameters.filter(({ mode }) => mode !== "rest" && mode !== "keywords");
  return {
    header: layout.header,
    required: named.filter((parameter) => !parameter.default).map(({ name }) => name),
    keywords: parameters.some(({ mode }) => mode === "keywords") ? undefined : named.map(({ name }) => name),
  };
}

/** Those of a list, or none for `None`. */
function stringsOf(value: ValueSummary): string[] | undefined {
  if (!isSequence(value)) return value.kind === "constant" && !value.value ? [] : undefined;
  const strings = value.items.flatMap((item) => (item.kind === "constant" ? String(item.value) : []));
  return value.exact && strings.length === value.items.length ? strings : undefined;
}

function routingDependencies({ vm, state }: AppBuilder): Dependency[] {
  const given = state?.option("routing_callback_inputs");
  if (!state || given === undefined) return [];
  return within(vm, state.built.path, () => {
    const reader = new GroupingReader(vm);
    return reader.leaves(reader.readItem(certain(given), state.args.spanOf(undefined, "routing_callback_inputs")));
  });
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
    layoutFunction: within(vm, path, () => parametersOf(narrow(vm, layout ?? null))),
    redirectsFrom: stringsOf(within(vm, path, () => summarize(vm, field("redirect_from")))),
    isFound: [...vm.singleton(Pages).scanned.values()].some((module) => module === registered.caller),
    isEarly: dashOf(vm).apps.every(({ built }) => built.order > registered.order),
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
      PAGES_ROUTER,
      span,
      [
        on("output", "_pages_content", "children"),
        on("output", "_pages_store", "data"),
        on("input", "_pages_location", "pathname"),
        on("input", "_pages_location", "search"),
        ...routingDependencies(appBuilder),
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
