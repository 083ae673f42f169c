import type { Callback } from "../../../model/callback.ts";
import { type Network, type Vertex, link } from "./network.ts";

/** Dash lets an Output that is also an Input of its callback lead to all that its other readers write, for any value. */
export class Echoes {
  /** For each callback, a vertex that leads to all its steps. */
  private readonly wholes = new Map<Callback | undefined, Vertex>();
  private readonly shared = new Map<Vertex, Vertex>();

  constructor(network: Network) {
    for (const [{ callback }, vertex] of network.vertices) {
      const whole = this.wholes.get(callback) ?? { next: [], previous: [] };
      this.wholes.set(callback, whole);
      link(whole, vertex);
    }
  }

  /** The vertex that such an Output leads to, in place of `written`. */
  of(written: Vertex, writer: Callback): Vertex {
    if (this.wholes.get(writer)?.next.length !== 1) return this.echo(written, writer);
    // A way back to a callback's only step is no cycle, so all such writers can share one vertex.
    const echo = this.shared.get(written) ?? this.echo(written, undefined);
    this.shared.set(written, echo);
    return echo;
  }

  private echo(written: Vertex, except: Callback | undefined): Vertex {
    const echo: Vertex = { key: written.key, next: [], previous: [] };
    for (const reader of new Set(written.next.flatMap(({ next }) => next.map(({ step }) => step?.callback)))) {
      const whole = this.wholes.get(reader);
      if (whole && reader !== except) link(echo, whole);
    }
    return echo;
  }
}
