// Before files are changed, each of their folders gets a journal of their old and new bytes. It keeps other runs out
// meanwhile, and lets a later run undo a write that was killed halfway.
import fs from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join, relative, resolve } from "node:path";
import { groupsByKey } from "../../base/grouping.ts";
import { isTable } from "../config/settings.ts";
import { draftPath, overwrite } from "./replace-file.ts";

export const JOURNAL_NAME = ".relay-lint-journal";

/** A write takes milliseconds. After this long, a live process with the journal's id is another program. */
const MAX_WRITE_MS = 60_000;
/** For this long, a journal that cannot be read may still be in the making. */
const MAX_CREATION_MS = 2000;
const MAX_WAIT_MS = 10_000;
const RETRY_MS = 25;

export interface Replacement {
  /** With links followed, so that a link stays one. */
  readonly path: string;
  readonly before: Buffer;
  readonly after: Buffer;
}

interface Journal {
  /** The same in all journals of one write. */
  readonly id: string;
  readonly host: string;
  readonly pid: number;
  /** The other folders of the write, relative to this one. */
  readonly folders: readonly string[];
  /** Only files of its own folder, so that a journal which came with a project cannot reach out of it. In base64. */
  readonly files: readonly { readonly name: string; readonly before: string; readonly after: string }[];
}

function isJournal(value: unknown): value is Journal {
  if (!isTable(value)) return false;
  const { id, host, pid, folders, files } = value;
  const isText = (text: unknown): text is string => typeof text === "string";
  const isName = (name: unknown): boolean => isText(name) && basename(name) === name;
  const isFile = (file: unknown): boolean =>
    isTable(file) && isName(file.name) && isText(file.before) && isText(file.after);
  const hasLists = Array.isArray(folders) && folders.every(isText) && Array.isArray(files) && files.every(isFile);
  return isName(id) && isText(host) && typeof pid === "number" && pid > 0 && hasLists;
}

/** `undefined` for a link, too. */
function bytesOf(path: string): Buffer | undefined {
  return fs.lstatSync(path, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(path) : undefined;
}

function readJournal(folder: string): Journal | undefined {
  try {
    const value: unknown = JSON.parse(String(bytesOf(join(folder, JOURNAL_NAME))));
    return isJournal(value) ? value : undefined;
  } catch (error) {
    // That of another user is none of ours to clear away.
    if ((error as NodeJS.ErrnoException).code === "EACCES") throw error;
    return undefined;
  }
}

function isRunning(pid: number): boolean {
  try {
    // In a container, each run may get the id that the last one had.
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function isAbandoned(folder: string, journal: Journal | undefined): boolean {
  const stats = fs.lstatSync(join(folder, JOURNAL_NAME), { throwIfNoEntry: false });
  if (!stats) return false;
  const age = Date.now() - stats.mtimeMs;
  if (!journal) return age > MAX_CREATION_MS;
  return age > MAX_WRITE_MS || (journal.host === hostname() && !isRunning(journal.pid));
}

/** What a write in place leaves when it stops: the start of one content, and then the rest of the other. */
function isTorn(bytes: Buffer, start: Buffer, rest: Buffer): boolean {
  const found = bytes.findIndex((byte, index) => byte !== start[index]);
  const at = found < 0 ? bytes.length : found;
  return bytes.length >= rest.length && bytes.subarray(at).equals(rest.subarray(at));
}

function stateOf({ path, before, after }: Replacement): "old" | "new" | "torn" | "edited" {
  const bytes = bytesOf(path);
  if (!bytes) return "edited";
  if (bytes.equals(before)) return "old";
  if (bytes.equals(after)) return "new";
  return isTorn(bytes, after, before) || isTorn(bytes, before, after) ? "torn" : "edited";
}

export function removeJournals(folders: readonly string[], id: string): void {
  for (const folder of folders) {
    fs.rmSync(draftPath(folder, id), { force: true });
    fs.rmSync(join(folder, JOURNAL_NAME), { force: true });
  }
}

/** Gives the files their old bytes, and returns the paths of those that had others. */
export function undo(replacements: readonly Replacement[]): string[] {
  const changed = replacements.filter((each) => stateOf(each) !== "old");
  for (const { path, before } of changed) overwrite(path, before);
  return changed.map(({ path }) => path);
}

/**
 * Clears away the folder's journal if its run is over, and undoes that run's write unless it was complete. Returns the
 * files that it has put back. It throws when some were edited since, which it could not undo without loss.
 */
export function recover(folder: string): string[] {
  const journal = readJournal(folder);
  if (!isAbandoned(folder, journal)) return [];
  const id = journal?.id ?? "";
  const others = (journal?.folders ?? []).map((other) => resolve(fs.realpathSync(folder), other));
  const folders = [folder, ...others.filter((other) => readJournal(other)?.id === id)];
  const replacements = folders.flatMap((each) =>
    (readJournal(each)?.files ?? []).map(({ name, before, after }) => ({
      path: join(each, name),
      before: Buffer.from(before, "base64"),
      after: Buffer.from(after, "base64"),
    })),
  );
  const byState = groupsByKey(replacements, stateOf);
  if (byState.has("edited")) {
    const list = (paths: readonly string[]): string => paths.map((path) => relative(".", path)).join(", ");
    const [all, edited] = [replacements, byState.get("edited") ?? []].map((some) => list(some.map(({ path }) => path)));
    const journals = list(folders.map((each) => join(each, JOURNAL_NAME)));
    throw new Error(
      `a run was stopped while it changed ${all}, and ${edited} changed since. See that these fit together, and delete ${journals}`,
    );
  }
  const restored = byState.has("old") || byState.has("torn") ? undo(replacements) : [];
  removeJournals(folders, id);
  return restored;
}

/** Waits while another run has a journal there. */
function createJournal(folder: string, journal: Journal): void {
  const path = join(folder, JOURNAL_NAME);
  for (const deadline = Date.now() + MAX_WAIT_MS; Date.now() < deadline;) {
    try {
      // It holds the text of files that others may have no right to read.
      return fs.writeFileSync(path, JSON.stringify(journal), { flag: "wx", mode: 0o600, flush: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") {
        fs.rmSync(path, { force: true });
        throw error;
      }
    }
    recover(folder);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
  }
  throw new Error("another run of relay-lint is writing in its folder");
}

/** Creates the journals for a write, and gives their folders. `onFolder` is told a file of each one first. */
export function openJournals<Item extends Replacement>(
  replacements: readonly Item[],
  id: string,
  onFolder: (first: Item) => void,
): string[] {
  // In one order for all runs, so that two never wait for each other.
  const byFolder = [...groupsByKey(replacements, ({ path }) => dirname(path))].sort(([a], [b]) => (a < b ? -1 : 1));
  const opened: string[] = [];
  try {
    for (const [folder, group] of byFolder) {
      onFolder(group[0]);
      const folders = byFolder.flatMap(([other]) => (other === folder ? [] : relative(folder, other)));
      const files = group.map(({ path, before, after }) => ({
        name: basename(path),
        before: before.toString("base64"),
        after: after.toString("base64"),
      }));
      createJournal(folder, { id, host: hostname(), pid: process.pid, folders, files });
      opened.push(folder);
    }
    return opened;
  } catch (error) {
    removeJournals(opened, id);
    throw error;
  }
}
