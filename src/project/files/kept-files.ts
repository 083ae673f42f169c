import { isDeepStrictEqual } from "node:util";
import { isWithin } from "../../text/paths.ts";
import type { SourceFile } from "../../text/source.ts";
import { statOf } from "./disk-host.ts";
import type { DiskEntry, FileSystem } from "./file-system.ts";
import { causeOf } from "./system-error.ts";
import { type UnsavedTexts, withUnsaved } from "./unsaved.ts";

/** The coarsest clock of a file system. A second change within one tick of the first leaves the times as they were. */
const TICK_MS = 2000;

/** Equal as long as the file or folder is unchanged; `undefined` when it is too new to tell. */
function stampOf(path: string): string | undefined {
  const stats = statOf(path);
  if (!stats) return "missing";
  const { ino, size, mtimeMs, ctimeMs } = stats;
  return Math.abs(Date.now() - ctimeMs) < TICK_MS ? undefined : `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}

type Outcome<Value> = { readonly value: Value } | { readonly cause: string };

/** One kind of question about paths, with the answers that were given. */
class Answers<Value> {
  private readonly known = new Map<string, { stamp: string | undefined; outcome: Outcome<Value> }>();

  constructor(private readonly ask: (path: string) => Value) {}

  private outcomeOf(path: string): Outcome<Value> {
    try {
      return { value: this.ask(path) };
    } catch (error) {
      return { cause: causeOf(error) };
    }
  }

  keep(path: string): Outcome<Value> {
    let answer = this.known.get(path);
    if (!answer) this.known.set(path, (answer = { stamp: stampOf(path), outcome: this.outcomeOf(path) }));
    return answer.outcome;
  }

  readonly get = (path: string): Value => {
    const outcome = this.keep(path);
    if ("cause" in outcome) throw new Error(outcome.cause);
    return outcome.value;
  };

  /** Asks again where the disk has changed or `isEdited`, and gives the paths whose answer is another. */
  refresh(isEdited: (path: string) => boolean): string[] {
    const changed: string[] = [];
    for (const [path, answer] of this.known) {
      const stamp = stampOf(path);
      if (stamp !== undefined && stamp === answer.stamp && !isEdited(path)) continue;
      answer.stamp = stamp;
      const outcome = this.outcomeOf(path);
      if (isDeepStrictEqual(outcome, answer.outcome)) continue;
      answer.outcome = outcome;
      changed.push(path);
    }
    return changed;
  }
}

export interface FileChanges {
  /** The files that hold another text. */
  readonly edited: readonly string[];
  /** Files or folders have come or gone. */
  readonly hasOtherPaths: boolean;
}

/**
 * Gives the same answer, as the same object, until `refresh` finds that it is no longer true. It looks at exactly what
 * was asked for, so it needs no notice of changes, and works where the system gives none.
 */
export class KeptFiles implements FileSystem {
  private texts: UnsavedTexts = new Map();
  private system: FileSystem;
  private readonly paths = new Answers((path): boolean => this.system.exists(path));
  private readonly files = new Answers((path): SourceFile => this.system.read(path));
  private readonly folders = new Answers((path): readonly DiskEntry[] => this.system.list(path));
  readonly exists = this.paths.get;
  readonly read = this.files.get;
  readonly list = this.folders.get;

  constructor(private readonly cwd: string) {
    this.system = withUnsaved(this.texts, cwd);
  }

  /** Has `refresh` tell of changes to a file that is read elsewhere. */
  watch(path: string): void {
    this.files.keep(path);
  }

  refresh(texts: UnsavedTexts): FileChanges {
    const before = this.texts;
    this.texts = new Map(texts);
    this.system = withUnsaved(this.texts, this.cwd);
    const toggled = [...before.keys(), ...texts.keys()].filter((path) => before.has(path) !== texts.has(path));
    const holdsToggled = (folder: string): boolean => toggled.some((path) => isWithin(folder, path));
    return {
      edited: this.files.refresh((path) => before.get(path) !== texts.get(path)),
      hasOtherPaths: this.paths.refresh(holdsToggled).length + this.folders.refresh(holdsToggled).length > 0,
    };
  }
}
