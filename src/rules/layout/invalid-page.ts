import { posix } from "node:path";
import type { Project } from "../../analyze/project.ts";
import { type Group, groupBy } from "../../base/grouping.ts";
import { meeting } from "../../conditions/condition.ts";
import { type App, areComponentsKnown, hiddenComponentOf } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { stringId } from "../../model/id.ts";
import type { Page } from "../../model/layout.ts";
import { PAGE_CONTENT_ID } from "../../queries/writes.ts";
import { foldersUpTo } from "../../text/paths.ts";
import { type Span, spanKey } from "../../text/source.ts";
import { isWiringKnown } from "../relay/scope.ts";
import type { Rule } from "../rule.ts";
import { variablesOf, layoutFunctionFault } from "./page-layouts.ts";
import { unloadedPages } from "./unloaded-pages.ts";

export const invalidPage: Rule = {
  name: "invalid-page",
  level: "error",
  summary: "A page that Dash rejects or cannot show, or an app that is not set up for its pages",
  weakenedBy: (app) => (app.usePages === true ? hiddenComponentOf(app) : undefined),
  *checkApp(app, project): Iterable<Finding> {
    if (app.usePages !== true) return;
    for (const pages of groupBy(app.pages, ({ path }) => path)) yield* sharedPath(pages);
    for (const page of app.pages) yield* pageFault(app, page);
    for (const span of unloadedPages(app, project)) yield unloaded(span);
    yield* missingFolder(app, project);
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

const PYTHON_KEYWORDS =
  /^(False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield)$/;

function* pageFault(app: App, page: Page): Iterable<Finding> {
  // A page's name changes with that of its file.
  const common = { span: page.span, names: [nameOf(page)], aliases: [[]] };
  const variable = variablesOf(page).find(
    (name) => !/^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(name) || PYTHON_KEYWORDS.test(name),
  );
  const layoutFault = layoutFunctionFault(app, page);
  if (variable !== undefined)
    yield {
      ...common,
      message: `\`<${variable}>\` in the path template of \`${nameOf(page)}\` is not a Python name`,
      consequence: "`register_page` raises, so the app does not start.",
      help: "Write a plain name, as in `/report/<report_id>`. Dash has no converters such as `int:`.",
    };
  else if (page.isEarly && isWiringKnown(app))
    yield {
      ...common,
      message: `The page \`${nameOf(page)}\` is registered before the app is built`,
      consequence: "`register_page` raises `PageError`, so the app does not start.",
      help: "Import the page after `Dash(...)`. Dash imports those in the pages folder by itself.",
      cause: `early ${spanKey(app.span)}`,
      related: [{ span: app.span, message: "the app is built here" }],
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
  else if (layoutFault) yield { ...common, ...layoutFault };
  else if (page.path?.startsWith("/assets/") && !app.options.has("assets_url_path"))
    yield {
      ...common,
      severity: "warning",
      message: `The page \`${nameOf(page)}\` lies under \`/assets/\`, where the server looks for files`,
      consequence: "A link inside the app shows it, but opening or reloading its address gives 404.",
      help: "Give it another path, or move the files with `assets_url_path`.",
    };
}

function unloaded(span: Span): Finding {
  return {
    span,
    severity: "warning",
    message: "This page is in a module that the app never imports",
    consequence: "Dash does not search this folder, so the page does not exist.",
    help: "Import the module as those beside it are, or delete it.",
    names: ["not-imported"],
  };
}

/** Where Dash looks depends on how the app is named and started, so any folder of that name near it will do. */
function* missingFolder(app: App, { host, index }: Project): Iterable<Finding> {
  const option = app.options.get("pages_folder");
  const name = option ? option.value.kind === "constant" && option.value.value : "pages";
  if (typeof name !== "string" || !/^\w[\w/-]*$/.test(name) || !app.entry || app.pages.some(({ isFound }) => isFound))
    return;
  if (index.nodeAt(app.span, "call")?.keywords.some((keyword) => keyword.name === undefined)) return;
  const homes = [app.span.file, app.entry].flatMap(({ path }) => foldersUpTo(host.root, posix.dirname(path)));
  const paths = homes.map((home) => posix.join(home, name).replace(/\/$/, ""));
  if (paths.some((path) => host.list(posix.dirname(path)).some((entry) => entry.name === posix.basename(path)))) return;
  yield {
    span: (option ?? app.options.get("use_pages"))?.span ?? app.span,
    message: `\`${app.name}\` uses pages, but there is no folder \`${name}\``,
    consequence: "`Dash()` raises, so the app does not start.",
    help: 'Add the folder, or pass `pages_folder=""`.',
    names: [app.name, "pages_folder"],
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
