import { posix } from "node:path";
import { LIMITS } from "../../../base/limits.ts";
import type { Flag } from "../../../model/value-summary.ts";
import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import { importFile } from "../../python/imports/import.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { narrow } from "../../python/values/choice.ts";
import { hashOf, makeDict, setEntry } from "../../python/values/dict.ts";
import { makeSequence } from "../../python/values/sequence.ts";
import { computed, Unknown } from "../../python/values/unknown.ts";
import { type Dict, type Instance, PyModule, unwrapped, type Value } from "../../python/values/value.ts";
import type { AppState } from "./app-state.ts";
import { libraryComponent } from "./components.ts";
import { dashOf, type Moment, noteUse } from "./process.ts";
import { flagOf } from "./summarize.ts";

export interface RegisteredPage extends Moment {
  /** Its entry in `dash.page_registry`. */
  readonly entry: Dict;
  readonly span: Span;
  /** The module in which `register_page` was called. */
  readonly caller: PyModule | undefined;
}

export class Pages {
  readonly registry: Dict;
  /** By module name; a page whose name is unknown has a key of its own. */
  readonly pages = new Map<Value, RegisteredPage>();
  /** The modules that Dash ran from a pages folder, by the name that it gave them. */
  readonly scanned = new Map<Value, PyModule>();
  /** Why there may be more pages. */
  readonly unreadPages: Unknown[] = [];
  folder: string | undefined;
  container: Instance | undefined;

  constructor(vm: Interpreter) {
    this.registry = makeDict(vm);
  }
}

export function usesPages(vm: Interpreter, app: AppState): Flag {
  const given = app.args.get(undefined, "use_pages") ?? null;
  if (given !== null) return flagOf(vm, given);
  const folder = app.args.get(undefined, "pages_folder");
  return folder !== undefined && folder !== "pages" ? true : app.args.moreKeywords ? "unknown" : false;
}

function pageFiles(vm: Interpreter, folder: string, depth = 0): string[] {
  const { host } = vm.codebase;
  const entries = depth > LIMITS.valueDepth ? [] : host.list(folder).filter(({ name }) => !/^[_.]/.test(name));
  const pathsOf = (isFolder: boolean): string[] =>
    entries
      .filter((entry) => entry.isFolder === isFolder)
      .map(({ name }) => posix.join(folder, name))
      .sort();
  const own = pathsOf(false).filter(
    (path) => path.endsWith(".py") && host.read(path)?.text.includes("register_page") !== false,
  );
  return [...own, ...pathsOf(true).flatMap((inner) => pageFiles(vm, inner, depth + 1))];
}

/** Runs the modules of the app's pages folder, as its constructor does. */
export function enablePages(vm: Interpreter, app: AppState): void {
  const enabled = usesPages(vm, app);
  if (enabled === false || app.args.get(undefined, "pages_folder") === "") return;
  const state = vm.singleton(Pages);
  const named = app.folderOption(vm, "pages_folder", "pages");
  if (named === undefined)
    state.unreadPages.push(
      new Unknown("names a pages folder that is not known", app.args.spanOf(undefined, "pages_folder"), {
        mayHoldComponents: true,
      }),
    );
  const folder = (state.folder = named ?? posix.join(app.folder, "pages"));
  for (const path of pageFiles(vm, folder)) {
    const name = posix
      .relative(folder.startsWith(`${app.folder}/`) ? app.folder : posix.dirname(folder), path)
      .slice(0, -".py".length)
      .replaceAll("/", ".");
    const module = importFile(vm, path, name, app.span);
    if (!(module instanceof PyModule)) continue;
    const given = module.scope.names.get("__name__") ?? name;
    state.scanned.set(given, module);
    const [entry, layout] = [state.pages.get(given)?.entry, module.scope.names.get("layout")];
    if (entry && layout !== undefined && entry.entries.get(hashOf("layout"))?.value === null)
      setEntry(vm, entry, "layout", layout);
  }
}

function inferredPath(module: string, folder: string | undefined): string {
  const dotted = `.${module}.`;
  const marker = `.${posix.basename(folder ?? "")}.`;
  const inside = dotted.includes(marker) ? dotted.slice(dotted.lastIndexOf(marker) + marker.length - 1) : dotted;
  return inside.slice(0, -1).replaceAll("_", "-").replaceAll(".", "/").toLowerCase() || "/";
}

function inferredName(module: string): string {
  const words = module.slice(module.lastIndexOf(".") + 1).replaceAll("_", " ");
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}

const PARAMETERS = [
  "module",
  "path",
  "path_template",
  "name",
  "order",
  "title",
  "description",
  "image",
  "image_url",
  "redirect_from",
  "layout",
];

export function registerPage(vm: Interpreter, args: Arguments): null {
  const state = vm.singleton(Pages);
  const given = new Map<string, Value>([...args.keywords].map(([name, { value }]) => [name, value]));
  for (const [index, name] of PARAMETERS.entries()) {
    const value = args.get(index, name);
    given.set(
      name,
      value === undefined
        ? args.moreKeywords
          ? computed(name, [args.moreKeywords], args.site)
          : null
        : unwrapped(narrow(vm, value)),
    );
  }
  for (const [name, { span }] of args.keywords) noteUse(vm, `dash.register_page(${name})`, span);
  const [module = null, template = null] = [given.get("module"), given.get("path_template")];
  const fromModule = (what: string, infer: (name: string) => string): Value =>
    typeof module === "string" ? infer(module) : computed(what, [module], args.site, "str");
  const fromTemplate =
    typeof template === "string"
      ? template.replace(/<.*?>/g, "none").replace(/^\/?/, "/")
      : computed("path", [template], args.site, "str");
  const path =
    given.get("path") ??
    (template === null ? fromModule("path", (name) => inferredPath(name, state.folder)) : fromTemplate);
  const name = given.get("name") ?? fromModule("name", inferredName);
  const entry = makeDict(vm, [
    ...given,
    ["supplied_path", given.get("path") ?? null],
    ["supplied_layout", given.get("layout") ?? null],
    ["path", path],
    ["relative_path", path],
    ["name", name],
    ["title", given.get("title") ?? name],
  ]);
  entry.rest = args.moreKeywords;
  setEntry(vm, state.registry, module, entry);
  vm.journal.put(state.pages, module, {
    ...dashOf(vm).now(),
    entry,
    span: vm.userSite(args.site),
    caller: vm.frame.scope.globals.module,
  });
  vm.progress++;
  return null;
}

export function pageContainer(vm: Interpreter, site: Span): Instance {
  const state = vm.singleton(Pages);
  const part = (library: string, type: string, id: string): Instance =>
    libraryComponent(vm, { library, type }, { id }, vm.userSite(site));

  if (state.container) return state.container;
  vm.outsideAnyRun(() => {
    const children = makeSequence(vm, "list", [
      part("dash.dcc", "Location", "_pages_location"),
      part("dash.html", "Div", "_pages_content"),
      part("dash.dcc", "Store", "_pages_store"),
      part("dash.html", "Div", "_pages_dummy"),
    ]);
    state.container = libraryComponent(vm, { library: "dash.html", type: "Div" }, { children }, vm.userSite(site));
  });
  return pageContainer(vm, site);
}
