import type { Holder } from "./holder.ts";

/** What a run reads of the state that outlives it: a list or dict, an object as a whole, or a variable by its name. */
export type Read = Holder | string;

export class Reads {
  /** Those whose value the run went by. */
  readonly values = new Set<Read>();
  /** Those that were only searched for code and components, or read by a call that was given up. */
  readonly searched = new Set<Read>();
  private readonly order: Read[] = [];

  get count(): number {
    return this.order.length;
  }

  add(read: Read): void {
    if (this.values.size < this.values.add(read).size) this.order.push(read);
  }

  /** The value of what was read since there were `count` no longer matters. */
  dismissSince(count: number): void {
    for (const read of this.order.splice(count)) {
      this.values.delete(read);
      this.searched.add(read);
    }
  }
}
