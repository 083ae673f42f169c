import type { Callback, Dependency } from "../../../model/callback.ts";
import { and, type Condition, isApproximate, NEVER } from "../../../conditions/condition.ts";
import { Echoes } from "./echoes.ts";
import { keyValues } from "./key-values.ts";
import { type Loop, Network, type Vertex, link, portKey } from "./network.ts";
import { type Step, feedsItself, linkedKeys, specialise, widenedStep } from "./steps.ts";

/** A callback on a cycle, and the Output by which it starts the next. */
export interface Hop {
  readonly callback: Callback;
  readonly output: Dependency;
  readonly property: string;
}

export interface Cycle {
  readonly hops: readonly Hop[];
  /** All callbacks that are caught in it, also on other paths. */
  readonly tangle: readonly Callback[];
}

/** A tangle that would take more steps than this to follow value by value is left alone. */
const MAX_SPECIALISED_STEPS = 100_000;
/** The first callbacks of a tangle may stand in branches that exclude the others. */
const MAX_STARTS = 20;

/** One shortest cycle for each set of callbacks that all start each other. */
export function findCycles(steps: readonly Step[]): Cycle[] {
  const originals = new Map(steps.map((step) => [step.callback, step]));
  const network = new Network(steps.map(widenedStep));
  for (const [step, vertex] of network.vertices)
    for (const output of step.outputs) link(vertex, network.writeVertex(output));
  return network.loops().flatMap((loop) => {
    const members = callbacksOf(loop).flatMap((callback) => originals.get(callback) ?? []);
    const loops = members.some((step) => linkedKeys(step).size > 0) ? loopsByValue(members) : [loop];
    return loops.flatMap((each) => trace(each) ?? []);
  });
}

function callbacksOf({ steps }: Loop): Callback[] {
  return [...new Set(steps.flatMap(({ step }) => step?.callback ?? []))];
}

/** MATCH carries one value from Input to Output, so patterns that overlap in a ring need not form a cycle. */
function loopsByValue(steps: readonly Step[]): Loop[] {
  const values = keyValues(steps);
  const sizeOf = (step: Step): number =>
    [...linkedKeys(step)].reduce((size, key) => size * (values.get(key)?.length ?? 1), step.outputs.length);
  if (steps.reduce((total, step) => total + sizeOf(step), 0) > MAX_SPECIALISED_STEPS) return [];
  const network = new Network(steps.flatMap((step) => specialise(step, values)));
  const echoes = new Echoes(network);
  for (const [step, vertex] of network.vertices) {
    for (const output of step.outputs) {
      const written = network.writeVertex(output);
      link(vertex, feedsItself(step, output) ? echoes.of(written, step.callback) : written);
    }
  }
  return network.loops();
}

interface Visit {
  readonly vertex: Vertex;
  readonly from: Visit | undefined;
  readonly when: Condition;
  /** The path has been through another callback. */
  readonly hasLeft: boolean;
}

function trace(loop: Loop): Cycle | undefined {
  for (const start of loop.steps.slice(0, MAX_STARTS)) {
    const end = shortestReturn(start, loop.members);
    if (end) return { hops: hopsTo(end), tangle: callbacksOf(loop) };
  }
  return undefined;
}

function shortestReturn(start: Vertex, members: ReadonlySet<Vertex>): Visit | undefined {
  const own = start.step?.callback;
  const seen = { before: new Set([start]), after: new Set<Vertex>() };
  const queue: Visit[] = [{ vertex: start, from: undefined, when: own?.when ?? NEVER, hasLeft: false }];
  for (const from of queue) {
    for (const vertex of from.vertex.next) {
      const callback = vertex.step?.callback;
      const hasLeft = from.hasLeft || (callback !== undefined && callback !== own);
      const visited = hasLeft ? seen.after : seen.before;
      if (!members.has(vertex) || visited.has(vertex)) continue;
      const visit = { vertex, from, hasLeft, when: callback ? and(from.when, callback.when) : from.when };
      if (visit.when === NEVER || isApproximate(visit.when)) continue;
      if (vertex === start) return visit;
      visited.add(vertex);
      queue.push(visit);
    }
  }
  return undefined;
}

function hopsTo(end: Visit): Hop[] {
  const hops: Hop[] = [];
  for (let visit = end; visit.from; visit = visit.from) {
    const { step } = visit.from.vertex;
    const { key } = visit.vertex;
    const port = step?.outputs.find((output) => portKey(output) === key);
    if (step && port) hops.push({ callback: step.callback, output: port.dependency, property: port.property });
  }
  return hops.reverse();
}
