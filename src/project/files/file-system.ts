import type { FolderEntry, SourceFile } from "../../text/source.ts";

export interface DiskEntry extends FolderEntry {
  readonly isLink: boolean;
}

/** The disk, or the disk as an editor sees it. `read` and `list` throw the reason why they have no answer. */
export interface FileSystem {
  readonly exists: (path: string) => boolean;
  readonly read: (path: string) => SourceFile;
  readonly list: (folder: string) => readonly DiskEntry[];
}
