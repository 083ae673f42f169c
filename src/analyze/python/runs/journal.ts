import { nextUnknownKey } from "../values/unknown.ts";
import { type Contents, contentsOf, type Holder, restore } from "./holder.ts";

/** A change to a log, such as the list of callbacks. It can be taken back, and made again. */
export interface Logged {
  redo(): void;
  undo(): void;
}

/** The changes since some point, to what was there before it. */
export class Checkpoint {
  /** What each changed holder held then. */
  readonly saved = new Map<Holder, Contents>();
  readonly logged: Logged[] = [];
  readonly undos: (() => void)[] = [];

  constructor(
    readonly outer: Checkpoint | undefined,
    /** Unknowns with a lower key are older. */
    readonly firstUnknownKey: number,
  ) {}
}

/** Lets a process take back what it has done. Whatever changes an object that may be old must tell it first. */
export class Journal {
  checkpoint: Checkpoint | undefined = undefined;

  open(): Checkpoint {
    return (this.checkpoint = new Checkpoint(this.checkpoint, nextUnknownKey()));
  }

  save(holder: Holder): void {
    const { checkpoint } = this;
    if (checkpoint && holder.creation.checkpoint !== checkpoint && !checkpoint.saved.has(holder))
      checkpoint.saved.set(holder, contentsOf(holder));
  }

  onRollBack(undo: () => void): void {
    this.checkpoint?.undos.push(undo);
  }

  append<Item>(list: Item[], item: Item): void {
    this.log({ redo: () => list.push(item), undo: () => list.splice(list.lastIndexOf(item) >>> 0, 1) });
  }

  add<Item>(set: Set<Item>, item: Item): void {
    if (!set.has(item)) this.log({ redo: () => set.add(item), undo: () => set.delete(item) });
  }

  put<Key, Item>(map: Map<Key, Item>, key: Key, item: Item): void {
    const old = map.get(key);
    this.log({ redo: () => map.set(key, item), undo: () => (old === undefined ? map.delete(key) : map.set(key, old)) });
  }

  private log(change: Logged): void {
    change.redo();
    this.checkpoint?.logged.push(change);
  }

  /** Runs `action`, and takes its changes back if it says no. */
  tentatively(action: () => boolean): void {
    const checkpoint = this.open();
    let isWanted = true;
    try {
      isWanted = action();
    } finally {
      if (isWanted) this.commit(checkpoint);
      else this.rollBack(checkpoint);
    }
  }

  /** Runs `action`, and gives what takes back its changes to logs. */
  recording(action: () => void): () => void {
    const checkpoint = this.open();
    try {
      action();
      const logged = checkpoint.logged.toReversed();
      return () => logged.forEach((change) => change.undo());
    } finally {
      this.commit(checkpoint);
    }
  }

  /** Closes the checkpoint, and takes its changes back. */
  rollBack({ outer, saved, logged, undos }: Checkpoint): void {
    for (const [holder, contents] of saved) restore(holder, contents);
    for (const change of logged.toReversed()) change.undo();
    for (const undo of undos.toReversed()) undo();
    this.close(outer);
  }

  /** Closes the checkpoint, and leaves its changes to the one around it. */
  private commit({ outer, saved, logged, undos }: Checkpoint): void {
    if (outer) {
      for (const [holder, contents] of saved)
        if (holder.creation.checkpoint !== outer && !outer.saved.has(holder)) outer.saved.set(holder, contents);
      for (const change of logged) outer.logged.push(change);
      for (const undo of undos) outer.undos.push(undo);
    }
    this.close(outer);
  }

  /** Closes the checkpoint, and keeps its changes whatever becomes of those around it. */
  keep({ outer, saved }: Checkpoint): void {
    for (let each = outer; each; each = each.outer) for (const holder of saved.keys()) each.saved.delete(holder);
    this.close(outer);
  }

  /** What was made under a checkpoint refers to it, so it must not keep its records alive. */
  private close(outer: Checkpoint | undefined): void {
    this.checkpoint?.saved.clear();
    this.checkpoint?.logged.splice(0);
    this.checkpoint?.undos.splice(0);
    this.checkpoint = outer;
  }
}
