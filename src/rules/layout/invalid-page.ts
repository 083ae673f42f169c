import { type Group, groupBy } from "../../base/grouping.ts";
import { meeting } from "../../conditions/condition.ts";
import { type App, areComponentsKnown, hiddenComponentOf } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { stringId } from "../../model/id.ts";
import type { Page } from "../../model/layout.ts";
import { PAGE_CONTENT_ID } from "../../queries/writes.ts";
import { spanKey } from "../../text/source.ts";
import type { Rule } from "../rule.ts";

export const invalidPage: Rule = {
  name: "invalid-page",
  level: "error",
  summary: "Two pages on one path, a page without a layout, or no page_container",
  weakenedBy: (app) => (app.usePages === true ? hiddenComponentOf(app) : undefined),
  *checkApp(app): Iterable<Finding> {
    if (app.usePages !== true) return;
    for (const pages of groupBy(app.pages, ({ path }) => path)) yield* sharedPath(pages);
    for (const page of app.pages) yield* pageFault(page);
    yield* missingContainer(app);
  },
};

function nameOf({ module, span }: Page): string {
  return module ?? span.file.name;
}

function* sharedPath(pages: Group<Page>): Iterable<Finding> {
  const [{ path }] = pages;
  if (path === undefined) return;
  for (const [index, page] of pages.entries()) {
    // Registering a module again replaces its page.
    const first = pages.find(
      (other, at) => at >= index || (other.module !== page.module && meeting(other.when, page.when) !== "never"),
    );
    if (!first || first === page) continue;
    yield {
      span: page.span,
      severity: meeting(first.when, page.when) === "certain" ? "error" : "warning",
      message: `The pages \`${nameOf(first)}\` and \`${nameOf(page)}\` have the same path, \`${path}\``,
      consequence: 'Dash raises "modules ... have duplicate paths" on the first request.',
      help: "Give one of them another `path`. To keep a file from being loaded, start its name with `_`.",
      names: [path, nameOf(page)],
      aliases: [[path]],
      related: [{ span: first.span, message: "the other page" }],
    };
  }
}

function* pageFault(page: Page): Iterable<Finding> {
  // A page's name changes with that of its file.
  const common = { span: page.span, names: [nameOf(page)], aliases: [[]] };
  const variable = [...(page.pathTemplate ?? "").matchAll(/<(.*?)>/g)]
    .map(([, name = ""]) => name)
    .find((name) => !/^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(name));
  if (variable !== undefined)
    yield {
      ...common,
      message: `\`<${variable}>\` in the path template of \`${nameOf(page)}\` is not a Python name`,
      consequence: "`register_page` raises, so the app does not start.",
      help: "Write a plain name, as in `/report/<report_id>`. Dash has no converters such as `int:`.",
    };
  else if (page.hasLayout === false)
    yield {
      ...common,
      message: `The page \`${nameOf(page)}\` has no layout`,
      consequence: "Dash raises `NoLayoutException`, so no page is served.",
      help: "Pass `layout=` to `register_page`. A module in the pages folder that registers itself as `__name__` may define `layout` instead.",
    };
  else if (page.module === "__main__")
    yield {
      ...common,
      message: "A page is registered under the name `__main__`",
      consequence: "When this file is run as a script, Dash raises on the first request.",
      help: 'Give the page a name of its own, as in `register_page("home", ...)`.',
    };
}

function* missingContainer(app: App): Iterable<Finding> {
  if (!areComponentsKnown(app)) return;
  const places = app.componentsById.find(stringId(PAGE_CONTENT_ID)).map(({ item }) => item.region.source.kind);
  const isChecked = app.suppressCallbackExceptions === false;
  const counts = (kind: string): boolean => kind !== "unplaced" && !(isChecked && kind === "output");
  if (places.some(counts) || (!isChecked && (app.pages.length === 0 || showsPagesItself(app)))) return;
  yield {
    span: app.regions.find(({ source }) => source.kind === "layout")?.span ?? app.span,
    message: `\`${app.name}\` uses pages, but its layout has no \`dash.page_container\``,
    consequence: isChecked
      ? 'Dash raises "`dash.page_container` not found in the layout" on the first request.'
      : "No page is ever shown.",
    help: places.includes("output")
      ? "A callback renders it, which needs `suppress_callback_exceptions=True`."
      : "Put `dash.page_container` in the layout, where the pages should appear.",
    names: [app.name],
    related: [{ span: app.options.get("use_pages")?.span ?? app.span, message: "pages are switched on here" }],
  };
}

/** A hand-made router may take the layouts from `page_registry`. */
function showsPagesItself({ regions }: App): boolean {
  const roots = (kind: string): Set<string> =>
    new Set(
      regions
        .filter(({ source }) => source.kind === kind)
        .flatMap(({ components }) => components.filter(({ parent }) => !parent).map(({ span }) => spanKey(span))),
    );
  const generated = roots("output");
  return [...roots("page")].some((place) => generated.has(place));
}
