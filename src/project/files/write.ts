import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import type { FileChange } from "../../text/edit.ts";
import { isPythonPath } from "../../text/source.ts";
import { UsageError } from "../../base/usage-error.ts";
import { decode, detectEncoding, encode } from "./encoding.ts";
import { readNotebook, rewriteNotebook } from "./notebook.ts";
import { nativePath } from "./paths.ts";
import { causeOf } from "./system-error.ts";

interface Replacement {
  readonly name: string;
  /** With links followed, so that a link stays one. */
  readonly path: string;
  readonly before: Buffer;
  readonly after: Buffer;
}

function replacementFor({ file, text }: FileChange): Replacement {
  const path = fs.realpathSync(nativePath(file.path));
  fs.accessSync(path, fs.constants.W_OK);
  const before = fs.readFileSync(path);
  const encoding = detectEncoding(before);
  const saved = decode(before, encoding);
  if ((file.cells ? readNotebook(saved).text : saved) !== file.text) throw new Error("it changed after it was read");
  if (!encode(saved, encoding).equals(before)) throw new Error(`it has bytes that are not valid ${encoding.name}`);
  const wanted = file.cells ? rewriteNotebook(saved, text) : text;
  const after = encode(wanted, encoding);
  if (decode(after, encoding) !== wanted) throw new Error(`the new text has characters that ${encoding.name} lacks`);
  return { name: file.name, path, before, after };
}

function draftPath(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 50)}.${randomBytes(6).toString("hex")}.tmp`);
}

/** Writes a draft with the permissions and, where allowed, the owner of the file that it will replace. */
function writeDraft(draft: string, path: string, bytes: Buffer | string): void {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  fs.writeFileSync(draft, bytes, { flag: "wx", mode: stats?.mode, flush: true });
  if (!stats) return;
  if (process.getuid?.() === 0) fs.chownSync(draft, stats.uid, stats.gid);
  fs.chmodSync(draft, stats.mode);
}

/** Readers see the old content or the new, never a part. */
function replaceFile(path: string, bytes: Buffer | string): void {
  const draft = draftPath(path);
  try {
    writeDraft(draft, path, bytes);
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Gives the names of the files that could not be put back. */
function restore(replaced: readonly Replacement[]): string[] {
  return replaced.flatMap(({ name, path, before }) => {
    try {
      replaceFile(path, before);
      return [];
    } catch {
      return [name];
    }
  });
}

/** Writes every change, each in its file's own encoding, or throws a `UsageError` and leaves all files as they were. */
export function writeChanges(changes: readonly FileChange[]): void {
  const drafts = new Map<string, Replacement>();
  const replaced: Replacement[] = [];
  let current = "";
  try {
    for (const change of changes) {
      current = change.file.name;
      const replacement = replacementFor(change);
      const twin = [...drafts.values()].find(({ path }) => path === replacement.path);
      if (twin && !twin.after.equals(replacement.after))
        throw new Error(`it is also ${twin.name}, which needs another change`);
      const draft = draftPath(replacement.path);
      drafts.set(draft, replacement);
      writeDraft(draft, replacement.path, replacement.after);
    }
    for (const [draft, replacement] of drafts) {
      current = replacement.name;
      fs.renameSync(draft, replacement.path);
      replaced.push(replacement);
    }
  } catch (error) {
    const kept = restore(replaced);
    const state =
      kept.length > 0
        ? `These files were changed and could not be put back: ${kept.join(", ")}.`
        : "No file was changed.";
    throw new UsageError(`cannot write ${current}: ${causeOf(error)}. ${state}`);
  } finally {
    for (const draft of drafts.keys()) fs.rmSync(draft, { force: true });
  }
}

/** Writes a report or a baseline, and makes its folder. */
export function writeOutputFile(path: string, content: string): void {
  try {
    const stats = fs.lstatSync(path, { throwIfNoEntry: false });
    if (stats && isPythonPath(path)) throw new Error("it is a source file");
    if (!stats) fs.mkdirSync(dirname(path), { recursive: true });
    // A link, a pipe or a device such as /dev/stdout must stay what it is.
    if (stats && !stats.isFile()) fs.writeFileSync(path, content);
    else replaceFile(path, content);
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${causeOf(error)}.`);
  }
}
