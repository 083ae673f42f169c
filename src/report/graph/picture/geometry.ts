export interface Position {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** From its top left corner. */
export type Box = Position & Size;

export type Packing<Item> = Size & { readonly placed: readonly (Position & { readonly item: Item })[] };

/** The shape of a screen. */
const ASPECT = 1.6;

/** Puts each item as high as it can go within a width, and then as far left. */
function fill<Item extends Size>(items: readonly Item[], gap: number, limit: number): Packing<Item> {
  // The lower edge of what is placed: each step runs from its `x` to that of the next.
  let skyline: Position[] = [{ x: 0, y: 0 }];
  let [width, height] = [0, 0];
  const placed = items.map((item) => {
    let best = { x: 0, y: Infinity };
    for (const [index, { x }] of skyline.entries()) {
      if (x > 0 && x + item.width > limit) break;
      let y = 0;
      for (let at = index; (skyline[at]?.x ?? Infinity) < x + item.width + gap; at++)
        y = Math.max(y, skyline[at]?.y ?? 0);
      if (y < best.y) best = { x, y };
    }
    const right = best.x + item.width + gap;
    skyline = [
      ...skyline.filter(({ x }) => x < best.x),
      { x: best.x, y: best.y + item.height + gap },
      { x: right, y: skyline.findLast(({ x }) => x <= right)?.y ?? 0 },
      ...skyline.filter(({ x }) => x > right),
    ];
    width = Math.max(width, best.x + item.width);
    height = Math.max(height, best.y + item.height);
    return { item, ...best };
  });
  return { placed, width, height };
}

/** Places items so that a screen shows them as large as it can. */
export function pack<Item extends Size>(items: readonly Item[], gap: number): Packing<Item> {
  const widestFirst = items.toSorted((a, b) => b.width - a.width);
  const area = items.reduce((sum, { width, height }) => sum + (width + gap) * (height + gap), 0);
  const ideal = Math.max(widestFirst[0]?.width ?? 0, Math.sqrt(area * ASPECT));
  const limits = Array.from({ length: 16 }, (_, step) => ideal * (0.7 + step * 0.06));
  const cost = ({ width, height }: Size): number => Math.max(width, height * ASPECT) * Math.sqrt(width * height);
  return limits.map((limit) => fill(widestFirst, gap, limit)).reduce((a, b) => (cost(b) < cost(a) ? b : a));
}
