import { posix } from "node:path";
import { cached } from "../../../base/cached.ts";
import { addTo } from "../../../base/grouping.ts";
import { pathIn } from "../../../text/paths.ts";
import type { SourceHost } from "../../../text/source.ts";
import { STANDARD_PACKAGES } from "./standard-packages.ts";

export interface Location {
  /** Missing for a namespace package. */
  readonly file: string | undefined;
  /** Set for a package. */
  readonly folder: string | undefined;
}

/** Where Python would find a module among the project's files. */
export class ModuleFinder {
  readonly sourceRoots: readonly string[];
  /** Tells by name whether an entry of the folder is a folder itself. */
  private readonly listing = cached(
    (folder): ReadonlyMap<string, boolean> =>
      new Map(this.host.list(folder).map((entry) => [entry.name, entry.isFolder])),
  );
  private readonly locations = cached((name) => cached((parent) => this.locate(parent, name)));
  private readonly parentOf = cached((path) => posix.dirname(path));
  private readonly roots = new Map<string, readonly string[]>();
  private readonly foldersWithCode = new Set<string>();
  private topPackages: Map<string, string[]> | undefined;

  constructor(
    private readonly host: SourceHost,
    sourceRoots: readonly string[],
  ) {
    this.sourceRoots = sourceRoots.map((root) => posix.normalize(root));
    for (const path of host.pythonFiles) {
      for (let folder = posix.dirname(path); !this.foldersWithCode.has(folder); folder = posix.dirname(folder))
        this.foldersWithCode.add(folder);
    }
  }

  /** The folder that holds a path, or one so many levels up. */
  folderOf(path: string, levels = 1): string {
    let folder = path;
    for (let level = 0; level < levels; level++) folder = this.parentOf(folder);
    return folder;
  }

  isPackage(folder: string): boolean {
    return this.listing(folder).has("__init__.py");
  }

  packageAt(folder: string): Location {
    return { file: this.isPackage(folder) ? pathIn(folder, "__init__.py") : undefined, folder };
  }

  /** A module of a package. */
  childOf({ folder }: Pick<Location, "folder">, name: string): Location | undefined {
    return folder === undefined ? undefined : this.locations(name)(folder);
  }

  private locate(parent: string, name: string): Location | undefined {
    const listing = this.listing(parent);
    const found = listing.get(name) ? this.packageAt(pathIn(parent, name)) : undefined;
    if (found?.file) return found;
    return listing.get(`${name}.py`) === false ? { file: pathIn(parent, `${name}.py`), folder: undefined } : found;
  }

  /** The folders from which a script in this one may be run or may have been installed, likeliest first. */
  rootsFor(folder: string): readonly string[] {
    let roots = this.roots.get(folder);
    if (!roots) {
      const above: string[] = [];
      for (
        let parent = folder;
        parent !== "/" && (this.isPackage(parent) || (parent !== this.host.root && parent.startsWith(this.host.root)));
      ) {
        above.push((parent = posix.dirname(parent)));
      }
      const plain = [folder, ...above.filter((parent) => !this.isPackage(parent))];
      const sources = plain.filter((parent) => this.listing(parent).get("src")).map((parent) => pathIn(parent, "src"));
      this.roots.set(folder, (roots = [...new Set([...this.sourceRoots, ...plain, ...sources, ...above])]));
    }
    return roots;
  }

  /**
   * Those of them that a script in this folder is taken to have. A package inside another is on the path only for a
   * script of its own: for `docs/topics/plotly/demo.py`, `import plotly` does not mean `docs/topics/plotly`.
   */
  rootsOfScript(folder: string): readonly string[] {
    const isInnerPackage = (root: string): boolean => this.isPackage(root) && this.isPackage(this.folderOf(root));
    return this.rootsFor(folder).filter((root) => root === folder || !isInnerPackage(root));
  }

  /**
   * A top-level module. One that no root has may still be a package of the project, installed by itself. For
   * `import shop.views`, the package `shop` is meant and not its own `shop.py`, with which the import would fail.
   */
  find(name: string, roots: readonly string[], hasChildren = false): Location | undefined {
    let namespace: Location | undefined;
    const locationIn = this.locations(name);
    for (const root of roots) {
      const found = locationIn(root);
      if (hasChildren && found?.folder === undefined && posix.basename(root) === name) continue;
      // A package's own `types.py` or `logging.py` does not replace Python's.
      if (found?.file && !(STANDARD_PACKAGES.has(name) && this.isPackage(root))) return found;
      if (found?.folder && this.holdsCode(found.folder)) namespace ??= found;
    }
    if (STANDARD_PACKAGES.has(name)) return undefined;
    const [only, second] = this.packagesNamed(name);
    return only !== undefined && second === undefined ? this.packageAt(only) : namespace;
  }

  private holdsCode(folder: string): boolean {
    return this.foldersWithCode.has(folder) || [...this.listing(folder).keys()].some((name) => name.endsWith(".py"));
  }

  private packagesNamed(name: string): readonly string[] {
    if (!this.topPackages) {
      this.topPackages = new Map();
      const packages = new Set(
        this.host.pythonFiles.filter((path) => path.endsWith("/__init__.py")).map((path) => posix.dirname(path)),
      );
      for (const folder of packages) {
        const parent = posix.dirname(folder);
        const isInstallable =
          posix.basename(parent) === "src" ||
          ["pyproject.toml", "setup.py", "setup.cfg"].some((file) => this.listing(parent).has(file));
        if (packages.has(parent) || !isInstallable) continue;
        addTo(this.topPackages, posix.basename(folder), folder);
      }
    }
    return this.topPackages.get(name) ?? [];
  }

  /** The name under which a file would be imported: its own, after those of the packages around it. */
  nameOf(path: string): string {
    const parts = path.endsWith("/__init__.py") ? [] : [posix.basename(path).replace(/\.\w+$/, "")];
    for (let folder = this.folderOf(path); folder !== "/" && this.isPackage(folder); folder = this.folderOf(folder))
      parts.unshift(posix.basename(folder));
    return parts.join(".");
  }
}
