import { posix } from "node:path";
import { cached } from "../../../base/cached.ts";
import type { Span } from "../../../text/source.ts";
import { AttributeTable } from "../evaluate/attribute-table.ts";
import { getAttribute } from "../evaluate/attributes.ts";
import { callWith } from "../evaluate/calls.ts";
import { readFrom, readStarred } from "../evaluate/scope.ts";
import type { Location } from "../index/finder.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { standardLibrary } from "../stdlib/index.ts";
import { optionsOf } from "../values/choice.ts";
import { makeSequence } from "../values/sequence.ts";
import { Unknown } from "../values/unknown.ts";
import { Native, PyModule, type Sequence, type Value } from "../values/value.ts";
import { loadModule, runModule } from "./modules.ts";
import { packageOf, externalName } from "./external.ts";

class SearchPath {
  readonly list: Sequence;
  /** The folders that an entry of the list may mean, for a script in the given one. */
  readonly foldersOf: (script: string) => (entry: string) => string[];
  constructor(vm: Interpreter) {
    this.list = makeSequence(vm, "list", [posix.dirname(vm.entry.path)]);
    const { root } = vm.codebase.host;
    this.foldersOf = cached((script) => cached((entry) => [posix.resolve(script, entry), posix.resolve(root, entry)]));
  }
}

/** `sys.path`. */
export function searchPath(vm: Interpreter): Sequence {
  return vm.singleton(SearchPath).list;
}

export function findTopLevel(vm: Interpreter, name: string, hasChildren = false): Location | undefined {
  const { finder } = vm.codebase;
  const { list, foldersOf } = vm.singleton(SearchPath);
  const folder = finder.folderOf(vm.entry.path);
  const listed: string[] = [];
  for (const item of list.items) {
    for (const { value } of optionsOf(vm, item.value, item.when)) {
      const text = value instanceof Native ? value.text?.() : value;
      if (typeof text === "string") listed.push(...foldersOf(folder)(text));
    }
  }
  const guessed = vm.isMain ? finder.rootsOfScript(folder) : finder.rootsFor(folder);
  const found = finder.find(name, [...finder.sourceRoots, ...listed, ...guessed], hasChildren);
  // An edit of `sys.path` that could not be worked out most likely adds a folder near the importer.
  const importer = vm.frame.scope.globals.module?.file;
  return (
    found ??
    (importer && listed.length < 2 * list.items.length
      ? finder.find(name, finder.rootsFor(finder.folderOf(importer.path)))
      : undefined)
  );
}

/** Through these parts of the standard library, code can reach any module. */
const IMPORTING_PACKAGES = new Set(["importlib", "pkgutil"]);

export function importModelled(vm: Interpreter, dotted: string): Value | undefined {
  const model = vm.codebase.models.get(dotted);
  if (model === undefined) return undefined;
  if (vm.modules.has(dotted)) return vm.modules.get(dotted);
  if (typeof model === "string") return runModule(vm, dotted, dotted, vm.codebase.modelFile(dotted, model), undefined);
  const module = vm.outsideAnyRun(() => model(vm));
  vm.modules.set(dotted, module);
  const isInert = Object.hasOwn(standardLibrary.modules, dotted) && !IMPORTING_PACKAGES.has(packageOf(dotted));
  if (module instanceof NativeModule && !isInert)
    for (const value of [module, ...module.members.values()]) vm.libraryValues.add(value);
  return module;
}

function importTopLevel(vm: Interpreter, name: string, hasChildren: boolean, site: Span): Value {
  if (name === "__main__") return importFile(vm, vm.entry.path, name, site);
  const modelled = importModelled(vm, name);
  if (modelled !== undefined) return modelled;
  const location = findTopLevel(vm, name, hasChildren);
  if (location) return loadModule(vm, location, name, site);
  if (!vm.modules.has(name)) vm.modules.set(name, externalName(name, site));
  return vm.modules.get(name) ?? null;
}

/** Imports a module of a package, and binds it there as Python does. */
export function importChild(vm: Interpreter, parent: PyModule, name: string, site: Span): Value | undefined {
  const dotted = parent.name ? `${parent.name}.${name}` : name;
  if (parent.file && vm.codebase.isModel(parent.file)) return importModelled(vm, dotted);
  const location = vm.codebase.finder.childOf(parent, name);
  const child = location && loadModule(vm, location, dotted, site);
  if (child !== undefined && !vm.previewsImports && !parent.scope.names.has(name)) parent.scope.names.set(name, child);
  return child;
}

function descend(vm: Interpreter, start: Value, parts: readonly string[], site: Span): Value {
  return parts.reduce((parent: Value, name) => {
    if (!(parent instanceof PyModule)) return getAttribute(vm, parent, name, site);
    const child = importChild(vm, parent, name, site);
    if (child !== undefined) return child;
    // A module that the package lacks is made by its build, as the classes of a component library are.
    return externalName(`${parent.name}.${name}`, site);
  }, start);
}

/** `from ..a.b import`, as written in the module that is running. */
export function importRelative(vm: Interpreter, level: number, dotted: string, site: Span): Value {
  const { finder } = vm.codebase;
  const importer = vm.frame.scope.globals.module;
  const folder = finder.folderOf(importer?.file?.path ?? vm.entry.path, level);
  const names = (importer?.name ?? "").split(".");
  const name = names.slice(0, Math.max(0, names.length - level + (importer?.folder === undefined ? 0 : 1))).join(".");
  const start = loadModule(vm, finder.packageAt(folder), name || posix.basename(folder), site);
  return descend(vm, start, dotted ? dotted.split(".") : [], site);
}

/** The module of that dotted name, which may start with dots when `fromPackage` is given. */
export function importByName(vm: Interpreter, dotted: string, site: Span, fromPackage?: string): Value {
  const level = dotted.search(/[^.]|$/);
  if (level === 0) return importAbsolute(vm, dotted, site);
  const relative = dotted.slice(level);
  if (!fromPackage || fromPackage === "__main__") return importRelative(vm, level, relative, site);
  const base = fromPackage.split(".");
  return importAbsolute(vm, [...base.slice(0, base.length - level + 1), relative].join("."), site);
}

const splitName = cached((dotted) => {
  const [top = "", ...rest] = dotted.split(".").filter(Boolean);
  return { top, rest, whole: [top, ...rest].join(".") };
});

function importAbsolute(vm: Interpreter, dotted: string, site: Span): Value {
  const { top, rest, whole } = splitName(dotted);
  // A model of a submodule holds even where its package has none.
  const modelled = rest.length > 0 ? importModelled(vm, whole) : undefined;
  return modelled ?? descend(vm, importTopLevel(vm, top, rest.length > 0, site), rest, site);
}

export function importFile(vm: Interpreter, path: string, name: string, site: Span | undefined): Value {
  return loadModule(
    vm,
    { file: path, folder: path.endsWith("/__init__.py") ? posix.dirname(path) : undefined },
    name,
    site,
  );
}

export function moduleAttribute(vm: Interpreter, module: PyModule, name: string, site: Span): Value | undefined {
  const { scope } = module;
  let found = readFrom(vm, scope, name);
  if (found !== undefined) return found;
  if (name === "__dict__") return new AttributeTable(module);
  found = importChild(vm, module, name, site) ?? readStarred(vm, scope, name, site);
  if (found !== undefined) return found;
  const fallback = scope.names.get("__getattr__");
  if (fallback !== undefined) return callWith(vm, fallback, [name], site);
  // An installed package wins over a folder without `__init__.py`.
  if (!module.file || vm.codebase.isModel(module.file)) return externalName(`${module.name}.${name}`, site);
  if (!module.running) return undefined;
  const early = new Unknown("is imported before its module has set it", site, { mayHoldComponents: true, label: name });
  early.retry = () => (scope.names.get(name) === early ? undefined : scope.names.get(name));
  return early;
}
