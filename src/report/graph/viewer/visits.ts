export interface VisitListener<Snapshot> {
  /** What the address does not hold of the screen that is being left. */
  snapshot(): Snapshot;
  /** The snapshot is given where Back or Forward returns to a screen. */
  arrive(address: string, snapshot: Snapshot | undefined): void;
}

/** The browser's history, with a snapshot for each of its entries. */
export class Visits<Snapshot> {
  private readonly snapshots = new Map<unknown, Snapshot>();
  private current: unknown;

  constructor(private readonly listener: VisitListener<Snapshot>) {
    this.identify();
    addEventListener("popstate", () => this.enter());
  }

  go(address: string): void {
    if (address !== location.hash) history.pushState(null, "", address);
    else history.replaceState(null, "");
    this.enter();
  }

  /** Changes the address, without a new entry. */
  amend(address: string): void {
    history.replaceState(this.current, "", address);
  }

  private enter(): void {
    this.snapshots.set(this.current, this.listener.snapshot());
    this.identify();
    this.listener.arrive(location.hash, this.snapshots.get(this.current));
  }

  /** Entries outlive a reload, so a count would give two of them one name. */
  private identify(): void {
    if (history.state === null) history.replaceState(Math.random(), "");
    this.current = history.state;
  }
}
