import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { dirname } from "node:path";
import { UsageError } from "../../base/usage-error.ts";
import type { FileChange } from "../../text/edit.ts";
import { isPythonPath } from "../../text/source.ts";
import { decode, detectEncoding, encode } from "./encoding.ts";
import { openJournals, removeJournals, type Replacement, undo } from "./journal.ts";
import { readNotebook, rewriteNotebook } from "./notebook.ts";
import { nativePath } from "./paths.ts";
import { assertWritable, overwrite, replaceFile } from "./replace-file.ts";
import { holdSignals } from "./signals.ts";
import { causeOf } from "./system-error.ts";

const CHANGED = "it changed after it was read";

interface SourceReplacement extends Replacement {
  readonly name: string;
  /** Equal for all names of one file. */
  readonly identity: string;
  readonly hasHardLinks: boolean;
}

function newId(): string {
  return randomBytes(6).toString("hex");
}

function replacementFor({ file, text }: FileChange): SourceReplacement {
  const path = fs.realpathSync(nativePath(file.path));
  assertWritable(path);
  const before = fs.readFileSync(path);
  const encoding = detectEncoding(before);
  const saved = decode(before, encoding);
  if ((file.cells ? readNotebook(saved).text : saved) !== file.text) throw new Error(CHANGED);
  if (!encode(saved, encoding).equals(before)) throw new Error(`it has bytes that are not valid ${encoding.name}`);
  const wanted = file.cells ? rewriteNotebook(saved, text) : text;
  const after = encode(wanted, encoding);
  if (decode(after, encoding) !== wanted) throw new Error(`the new text has characters that ${encoding.name} lacks`);
  const { dev, ino, nlink } = fs.statSync(path, { bigint: true });
  const hasHardLinks = nlink > 1;
  return { name: file.name, path, before, after, identity: hasHardLinks ? `${dev} ${ino}` : path, hasHardLinks };
}

/** Says how the files stand afterwards. The journals stay where that is not as they were. */
function rollBack(begun: readonly SourceReplacement[], folders: readonly string[], id: string): string {
  try {
    undo(begun);
    removeJournals(folders, id);
    return "No file was changed.";
  } catch {
    return `These files may have changed, and the next run will put them back: ${begun.map(({ name }) => name).join(", ")}.`;
  }
}

/** Writes every change, each in its file's own encoding, or throws a `UsageError` and leaves all files as they were. */
export function writeChanges(changes: readonly FileChange[]): void {
  const id = newId();
  const replacements = new Map<string, SourceReplacement>();
  const begun: SourceReplacement[] = [];
  let folders: string[] = [];
  let current = "";
  try {
    for (const change of changes) {
      current = change.file.name;
      const replacement = replacementFor(change);
      const twin = replacements.get(replacement.identity);
      if (!twin) replacements.set(replacement.identity, replacement);
      else if (!twin.after.equals(replacement.after))
        throw new Error(`it is also ${twin.name}, which needs another change`);
    }
    holdSignals();
    folders = openJournals([...replacements.values()], id, ({ name }) => (current = name));
    for (const replacement of replacements.values()) {
      const { name, path, before, after, hasHardLinks } = replacement;
      current = name;
      // Another run may have had its turn first.
      if (!fs.readFileSync(path).equals(before)) throw new Error(CHANGED);
      begun.push(replacement);
      if (hasHardLinks) overwrite(path, after);
      else replaceFile(path, after, id);
    }
    removeJournals(folders, id);
  } catch (error) {
    throw new UsageError(`cannot write ${current}: ${causeOf(error)}. ${rollBack(begun, folders, id)}`);
  }
}

function isSourcePath(path: string): boolean {
  return isPythonPath(path.toLowerCase()) || /\.(m?js|toml)$/i.test(path);
}

/** Writes a report or a baseline, and makes its folder. */
export function writeOutputFile(path: string, content: string): void {
  try {
    const exists = fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
    const isFile = fs.statSync(path, { throwIfNoEntry: false })?.isFile() === true;
    // A pipe or a device must stay what it is, and so must the file that /dev/stdout stands for.
    if ((exists && !isFile) || /^\/dev\/(std|fd\/)/.test(path)) return fs.writeFileSync(path, content);
    const real = exists ? fs.realpathSync(path) : path;
    if (exists && isSourcePath(path)) throw new Error("it is a source file");
    if (exists && isSourcePath(real)) throw new Error("it is a link to a source file");
    if (exists) assertWritable(real);
    else fs.mkdirSync(dirname(path), { recursive: true });
    holdSignals();
    replaceFile(real, Buffer.from(content), newId());
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${causeOf(error)}.`);
  }
}
