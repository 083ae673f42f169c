import fs, { type Stats } from "node:fs";
import { dirname, join } from "node:path";

/** Where the write with that id prepares a file of the folder. */
export function draftPath(folder: string, id: string): string {
  return join(folder, `.relay-lint-${id}.tmp`);
}

/** Root may write any file, but one without a write bit was meant to stay. */
export function assertWritable(path: string): void {
  if ((fs.statSync(path).mode & 0o222) === 0) throw new Error("it is read-only");
  fs.accessSync(path, fs.constants.W_OK);
}

/** Unlike a plain write, it does not empty the file first, so that the old bytes fit again on a full disk. */
export function overwrite(path: string, bytes: Buffer): void {
  fs.writeFileSync(path, bytes, { flag: "r+", flush: true });
  fs.truncateSync(path, bytes.length);
}

/** The system does not let another file take this one's place or owner: a mounted file, say, or another user's. */
function isRefusal(error: unknown): boolean {
  return ["EPERM", "EACCES", "EBUSY", "EINVAL", "EXDEV"].includes((error as NodeJS.ErrnoException).code ?? "");
}

function copyPermissions(draft: string, { uid, gid, mode }: Stats): void {
  const own = fs.statSync(draft);
  if (own.uid !== uid || own.gid !== gid) fs.chownSync(draft, uid, gid);
  fs.chmodSync(draft, mode);
}

/**
 * Gives the file new bytes, and keeps its permissions, owner and group. Where a draft can have those, it takes the
 * file's place, so that readers see the old content or the new. That parts the file from its other hard links.
 */
export function replaceFile(path: string, bytes: Buffer, id: string): void {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  const draft = draftPath(dirname(path), id);
  try {
    fs.writeFileSync(draft, bytes, { flag: "wx", mode: stats?.mode, flush: true });
    if (stats) copyPermissions(draft, stats);
    fs.renameSync(draft, path);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    if (stats?.nlink !== 1 || !isRefusal(error)) throw error;
    overwrite(path, bytes);
  }
}
