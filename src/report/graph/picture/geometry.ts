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

export function shifted<Placed extends Position>(placed: Placed, by: Position): Placed {
  return { ...placed, x: placed.x + by.x, y: placed.y + by.y };
}

export function centreOf({ x, y, width, height }: Box): Position {
  return { x: x + width / 2, y: y + height / 2 };
}

export function encloses(outer: Box, { x, y, width, height }: Box): boolean {
  return outer.x <= x && x + width <= outer.x + outer.width && outer.y <= y && y + height <= outer.y + outer.height;
}

export function boundsOf(boxes: readonly Box[]): Box {
  const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);
  const [x, y] = [least(boxes.map((box) => box.x)), least(boxes.map((box) => box.y))];
  const [right, bottom] = [
    -least(boxes.map((box) => -box.x - box.width)),
    -least(boxes.map((box) => -box.y - box.height)),
  ];
  return { x, y, width: right - x, height: bottom - y };
}

/** The scale at which `content` just fits in `room`. */
export function scaleToFit(content: Size, room: Size): number {
  return Math.min(room.width / content.width, room.height / content.height);
}
