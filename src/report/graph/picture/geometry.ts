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

/** Fills columns from the top, each item in the first column that has room and is wide enough. */
function fillColumns<Item extends Size>(items: readonly Item[], gap: number, limit: number): Packing<Item> {
  const columns: { x: number; width: number; filled: number }[] = [];
  let width = -gap;
  const placed = items.map((item) => {
    let column = columns.find(({ filled }) => filled + item.height <= limit);
    if (!column) {
      column = { x: width + gap, width: item.width, filled: 0 };
      columns.push(column);
      width += gap + item.width;
    }
    const y = column.filled;
    column.filled += item.height + gap;
    return { item, x: column.x, y };
  });
  return { placed, width, height: columns.reduce((most, { filled }) => Math.max(most, filled - gap), 0) };
}

/** Places items so that a screen shows them as large as it can. */
export function pack<Item extends Size>(items: readonly Item[], gap: number): Packing<Item> {
  if (items.length === 0) return { placed: [], width: 0, height: 0 };
  const widestFirst = items.toSorted((a, b) => b.width - a.width);
  const tallest = items.reduce((most, { height }) => Math.max(most, height), 0);
  const total = items.reduce((sum, { height }) => sum + height + gap, 0);
  const limits = Array.from({ length: 25 }, (_, step) => tallest * (total / tallest) ** (step / 24));
  const cost = ({ width, height }: Size): number => Math.max(width, height * ASPECT) * Math.sqrt(width * height);
  return limits.map((limit) => fillColumns(widestFirst, gap, limit)).reduce((a, b) => (cost(b) < cost(a) ? b : a));
}
