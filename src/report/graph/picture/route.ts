import type { Bundle } from "./fold.ts";
import type { Box, Position } from "./geometry.ts";

export interface Route {
  readonly bundle: Bundle;
  /** The points of a chain of cubic curves, from the edge's start to its end. */
  readonly points: readonly Position[];
  readonly isLeftward: boolean;
}

const LANE = 8;
const CLEARANCE = 4;
const SAMPLES = 40;

/** One S-curve in place of Graphviz's spline, where that touches no box. Such curves merge well at a shared end. */
export function smoothed(spline: readonly Position[], boxes: readonly Box[]): readonly Position[] {
  const [start, end] = [spline[0], spline.at(-1)];
  if (!start || !end || end.x <= start.x) return spline;
  const between = boxes.filter(({ x, width }) => x + width > start.x + CLEARANCE && x < end.x - CLEARANCE);
  const middle = (start.x + end.x) / 2;
  for (let step = 1; step < SAMPLES; step++) {
    const [t, u] = [step / SAMPLES, 1 - step / SAMPLES];
    const x = u ** 3 * start.x + 3 * t * u * middle + t ** 3 * end.x;
    const y = start.y + (end.y - start.y) * t * t * (3 - 2 * t);
    const touches = (box: Box): boolean =>
      Math.abs(box.x + box.width / 2 - x) < box.width / 2 + CLEARANCE &&
      Math.abs(box.y + box.height / 2 - y) < box.height / 2 + CLEARANCE;
    if (between.some(touches)) return spline;
  }
  return [start, { x: middle, y: start.y }, { x: middle, y: end.y }, end];
}

/** Lowers an edge where another would hide it: a leftward one all the way, a State beside an Input at its end. */
export function routeOf(
  bundle: Bundle,
  spline: readonly Position[],
  isLeftward: boolean,
  meetsTrigger: boolean,
): Route {
  const lowered = isLeftward ? 0 : bundle.edges[0].role === "state" && meetsTrigger ? spline.length - 2 : Infinity;
  const points = spline.map(({ x, y }, index) => ({ x, y: index >= lowered ? y + LANE : y }));
  return { bundle, isLeftward, points: isLeftward ? points.reverse() : points };
}
