import { posix } from "node:path";
import picomatch from "picomatch";

/**
 * Whether a path, or a folder that holds it, matches one of the globs. A glob with a `/` before its end is
 * relative to `folder`; any other matches a name at any depth.
 */
export function pathMatcher(globs: readonly string[], folder: string): (path: string) => boolean {
  if (globs.length === 0) return () => false;
  const anchored = globs.flatMap((written) => {
    const glob = written.replaceAll("\\", "/").replace(/(?<=.)\/+$/, "");
    const within = glob.startsWith(`${folder}/`) ? glob.slice(folder.length) : glob;
    // To picomatch, round brackets are a group. In a folder's name they are text.
    const pattern = (within.includes("/") ? posix.join(".", within) : `**/${within}`).replace(/[()]/g, "\\$&");
    return [pattern, `${pattern}/**`];
  });
  const matches = picomatch(anchored, { dot: true, nonegate: true });
  return (path) => matches(posix.relative(folder, path));
}
