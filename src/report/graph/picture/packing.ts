import { type Box, encloses, type Position, scaleToFit, type Size } from "./geometry.ts";

export type Packing<Item> = Size & { readonly placed: readonly (Position & { readonly item: Item })[] };

/** Higher than any picture. */
const OPEN_HEIGHT = 1e9;

/** The largest rectangles of `free` that `taken` leaves. */
function remainders(free: Box, taken: Box): Box[] {
  const [right, bottom] = [taken.x + taken.width, taken.y + taken.height];
  return [
    { ...free, width: taken.x - free.x },
    { ...free, height: taken.y - free.y },
    { ...free, x: right, width: free.x + free.width - right },
    { ...free, y: bottom, height: free.y + free.height - bottom },
  ].filter(({ width, height }) => width > 0 && height > 0);
}

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** Puts each item as high as it can go within a width, and then as far left; also into gaps between earlier ones. */
export function packToWidth<Item extends Size>(items: readonly Item[], gap: number, limit: number): Packing<Item> {
  const widest = items.reduce((most, { width }) => Math.max(most, width), limit);
  let free: Box[] = [{ x: 0, y: 0, width: Math.ceil(widest) + gap, height: OPEN_HEIGHT }];
  let [width, height] = [0, 0];
  const largestFirst = items.toSorted((a, b) => b.width * Math.sqrt(b.height) - a.width * Math.sqrt(a.height));
  const placed = largestFirst.map((item) => {
    const size = { width: Math.ceil(item.width) + gap, height: Math.ceil(item.height) + gap };
    const { x, y } = free
      .filter((room) => room.width >= size.width && room.height >= size.height)
      .reduce((a, b) => ((b.y - a.y || b.x - a.x) < 0 ? b : a));
    const taken = { x, y, ...size };
    const split = free.filter((room) => overlap(room, taken)).flatMap((room) => remainders(room, taken));
    free = free.filter((room) => !overlap(room, taken));
    for (const room of split.sort((a, b) => b.width - a.width || b.height - a.height))
      if (!free.some((other) => encloses(other, room))) free.push(room);
    width = Math.max(width, x + item.width);
    height = Math.max(height, y + item.height);
    return { item, x, y };
  });
  return { placed, width, height };
}

/** Of several arrangements, the one that a window shows largest and with the least empty space. */
export function bestFor<Arrangement extends Size>(window: Size, arrangements: readonly Arrangement[]): Arrangement {
  const cost = (size: Size): number => Math.sqrt(size.width * size.height) / scaleToFit(size, window);
  return arrangements.reduce((a, b) => (cost(b) < cost(a) ? b : a));
}

/** Places items in the shape of a window. */
export function pack<Item extends Size>(items: readonly Item[], gap: number, window: Size): Packing<Item> {
  const area = items.reduce((sum, { width, height }) => sum + (width + gap) * (height + gap), 0);
  const ideal = Math.sqrt((area * window.width) / window.height);
  return bestFor(
    window,
    Array.from({ length: 12 }, (_, step) => packToWidth(items, gap, ideal * (0.75 + step * 0.07))),
  );
}
