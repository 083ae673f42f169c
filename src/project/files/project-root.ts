import { homedir, tmpdir } from "node:os";
import { posix } from "node:path";
import { isWithin } from "../../text/paths.ts";
import { listFolder, statOf } from "./disk-host.ts";
import { foldersUpFrom, portablePath } from "./paths.ts";

/** In one folder, the first wins. */
export const CONFIG_NAMES = ["relay-lint.toml", "pyproject.toml"];
const MARKERS = [...CONFIG_NAMES, ".git"];

function holdsPython(folder: string): boolean {
  return listFolder(folder).some(({ name }) => name.endsWith(".py") || name === "requirements.txt");
}

/** The nearest folder in or above this one that has a `.git`. */
export function repositoryTop(folder: string): string | undefined {
  return foldersUpFrom(folder).find((above) => statOf(posix.join(above, ".git")));
}

/** The nearest folder with a config, `pyproject.toml` or `.git`; without one, the top of the Python code around. */
export function projectRoot(folder: string, cwd: string): string {
  // A repository of dotfiles does not make the home folder a project.
  const shared = [homedir(), tmpdir(), "/"].map((path) => portablePath(path, "/"));
  const upwards = foldersUpFrom(folder).filter(
    (above) => above === folder || !shared.some((path) => isWithin(above, path)),
  );
  const marked = upwards.find((above) => MARKERS.some((name) => statOf(posix.join(above, name))));
  if (marked) return marked;
  if (isWithin(cwd, folder)) return upwards.findLast((above) => isWithin(cwd, above) && holdsPython(above)) ?? folder;
  const outside = upwards.findIndex((above) => above !== folder && !holdsPython(above));
  return upwards.at(outside < 0 ? -1 : outside - 1) ?? folder;
}
