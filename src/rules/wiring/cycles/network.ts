import { stronglyConnected } from "../../../queries/graph/order.ts";
import { IdIndex } from "../../../model/id-index.ts";
import { idKey } from "../../../model/id.ts";
import type { Port, Step } from "./steps.ts";

/** A step, or a property that steps read or write. Going through properties keeps the edges few. */
export interface Vertex {
  readonly step?: Step;
  /** For a property, its key among the ports. */
  readonly key?: string;
  readonly next: Vertex[];
  readonly previous: Vertex[];
}

/** Vertices that all reach each other, and belong to two callbacks or more. */
export interface Loop {
  /** In the order of registration. */
  readonly steps: readonly Vertex[];
  readonly members: ReadonlySet<Vertex>;
}

export function portKey({ id, property }: Port): string {
  return `${idKey(id)}.${property}`;
}

export function link(from: Vertex, to: Vertex): void {
  from.next.push(to);
  to.previous.push(from);
}

/** Steps joined wherever what one writes overlaps what another reads. */
export class Network {
  readonly vertices = new Map<Step, Vertex>();
  private readonly read = new Map<string, Vertex>();
  private readonly written = new Map<string, Vertex>();
  private readonly readers = new Map<string, IdIndex<Vertex>>();

  constructor(steps: readonly Step[]) {
    for (const step of steps) {
      const vertex = { step, next: [], previous: [] };
      this.vertices.set(step, vertex);
      for (const input of step.inputs) link(this.readVertex(input), vertex);
    }
  }

  /** The vertex that leads to every reader of the port. */
  writeVertex(port: Port): Vertex {
    const key = portKey(port);
    let vertex = this.written.get(key);
    if (!vertex) {
      this.written.set(key, (vertex = { key, next: [], previous: [] }));
      for (const { item } of this.readers.get(port.property)?.find(port.id) ?? []) link(vertex, item);
    }
    return vertex;
  }

  loops(): Loop[] {
    const order = new Map([...this.vertices.values()].map((vertex, index) => [vertex, index]));
    return stronglyConnected(
      order.keys(),
      ({ next }) => next,
      ({ previous }) => previous,
    ).flatMap((part) => {
      const steps = part.filter(({ step }) => step).sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0));
      return steps.some(({ step }) => step?.callback !== steps[0]?.step?.callback)
        ? { steps, members: new Set(part) }
        : [];
    });
  }

  private readVertex(port: Port): Vertex {
    const key = portKey(port);
    let vertex = this.read.get(key);
    if (!vertex) {
      this.read.set(key, (vertex = { key, next: [], previous: [] }));
      const index = this.readers.get(port.property) ?? new IdIndex<Vertex>();
      this.readers.set(port.property, index);
      index.add(port.id, vertex);
    }
    return vertex;
  }
}
