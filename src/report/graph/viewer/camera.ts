import { type Box, centreOf, encloses, type Position, scaleToFit, shifted, type Size } from "../picture/geometry.ts";

/** Where the picture's corner is on screen, and how large the picture is drawn. */
export interface Pose extends Position {
  readonly scale: number;
}

const MAX_SCALE = 4;
const MAX_FIT_SCALE = 1.25;
/** Names are then 11 px high. */
const READABLE_SCALE = 0.92;
const MARGIN = 16;
/** A pointer that moves less than this has clicked. */
const DRAG_THRESHOLD = 4;

/** Pans and zooms the picture inside its window, by wheel, drag and pinch. */
export class Camera {
  pose: Pose = { x: 0, y: 0, scale: 1 };
  private content: Size = { width: 1, height: 1 };
  private readonly pointers = new Map<number, Position>();
  private travelled = 0;

  constructor(
    private readonly window: SVGSVGElement,
    private readonly picture: SVGGElement,
    private readonly onMoved: (onScreen: Box) => void,
  ) {
    new ResizeObserver(() => this.moveTo(this.pose)).observe(window);
    window.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    window.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      this.pointers.set(event.pointerId, this.placeOf(event));
      this.travelled = 0;
    });
    window.addEventListener("pointermove", (event) => this.onMove(event));
    for (const name of ["pointerup", "pointercancel", "pointerleave"] as const)
      window.addEventListener(name, (event) => this.pointers.delete(event.pointerId));
  }

  get hasDragged(): boolean {
    return this.travelled > DRAG_THRESHOLD;
  }

  /** The size that a picture can take on screen. */
  room(): Size {
    const { width, height } = this.window.getBoundingClientRect();
    return { width: Math.max(width - 2 * MARGIN, MARGIN), height: Math.max(height - 2 * MARGIN, MARGIN) };
  }

  /** The part of the picture that the window shows. */
  onScreen(): Box {
    const { x, y, scale } = this.pose;
    const { width, height } = this.window.getBoundingClientRect();
    return { x: -x / scale, y: -y / scale, width: width / scale, height: height / scale };
  }

  moveTo(pose: Pose): void {
    this.pose = pose;
    this.picture.setAttribute("transform", `translate(${pose.x} ${pose.y}) scale(${pose.scale})`);
    this.onMoved(this.onScreen());
  }

  /** Shows all of a new picture if it can be read so, and else the part that has the most of `landmarks`. */
  open(content: Size, landmarks: readonly Box[]): void {
    this.content = content;
    const scale = Math.max(READABLE_SCALE, this.fitScale());
    const windows = [{ x: 0, y: 0 }, ...landmarks.map(centreOf)].map((centre) => {
      const box = this.windowAround(centre, scale);
      return { box, count: landmarks.filter((landmark) => encloses(box, landmark)).length };
    });
    const most = Math.max(...windows.map(({ count }) => count));
    // The corner is where a reader expects to start, unless it has much less to show.
    const best = windows.find(({ count }, index) => count >= (index === 0 ? most / 2 : most));
    if (best) this.centreOn(centreOf(best.box), scale);
  }

  fit(): void {
    this.centreOn(centreOf({ x: 0, y: 0, ...this.content }), this.fitScale());
  }

  centreOn({ x, y }: Position, scale = this.pose.scale): void {
    const { width, height } = this.window.getBoundingClientRect();
    this.moveTo({ x: width / 2 - x * scale, y: height / 2 - y * scale, scale });
  }

  pan(dx: number, dy: number): void {
    this.moveTo(shifted(this.pose, { x: dx, y: dy }));
  }

  zoom(factor: number, about?: Position): void {
    const { width, height } = this.window.getBoundingClientRect();
    const { x, y } = about ?? { x: width / 2, y: height / 2 };
    const scale = Math.min(MAX_SCALE, Math.max(this.fitScale() / 2, this.pose.scale * factor));
    const change = scale / this.pose.scale;
    this.moveTo({ x: x + (this.pose.x - x) * change, y: y + (this.pose.y - y) * change, scale });
  }

  /** Shows the first of the boxes that fits at a readable size, or else the last. It stays still if that is in sight. */
  bringIntoView(boxes: readonly Box[]): void {
    const box = boxes.find((each) => scaleToFit(each, this.room()) >= READABLE_SCALE) ?? boxes.at(-1);
    if (!box || (this.pose.scale >= READABLE_SCALE && encloses(this.onScreen(), box))) return;
    const scale = Math.max(READABLE_SCALE, Math.min(this.pose.scale, scaleToFit(box, this.room())));
    this.centreOn(centreOf(this.windowAround(centreOf(box), scale)), scale);
  }

  /** What the window would show around a centre, moved so that it shows no more than it must beyond the picture. */
  private windowAround({ x, y }: Position, scale: number): Box {
    const start = (centre: number, length: number, whole: number): number =>
      length >= whole ? (whole - length) / 2 : Math.max(0, Math.min(centre - length / 2, whole - length));
    const room = this.room();
    const [width, height] = [room.width / scale, room.height / scale];
    return { x: start(x, width, this.content.width), y: start(y, height, this.content.height), width, height };
  }

  private fitScale(): number {
    return Math.min(MAX_FIT_SCALE, scaleToFit(this.content, this.room()));
  }

  private placeOf({ clientX, clientY }: MouseEvent): Position {
    const { left, top } = this.window.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad arrives as small turns of the wheel with Ctrl held.
    const rate = event.ctrlKey && Math.abs(pixels) < 50 ? 0.01 : 0.002;
    this.zoom(Math.exp(-pixels * rate), this.placeOf(event));
  }

  private onMove(event: PointerEvent): void {
    const [before, now] = [this.pointers.get(event.pointerId), this.placeOf(event)];
    if (!before) return;
    this.pointers.set(event.pointerId, now);
    this.travelled += Math.hypot(now.x - before.x, now.y - before.y);
    if (this.hasDragged) this.window.setPointerCapture(event.pointerId);
    const other = [...this.pointers.values()].find((pointer) => pointer !== now);
    if (!other) return this.pan(now.x - before.x, now.y - before.y);
    const distanceTo = ({ x, y }: Position): number => Math.max(1, Math.hypot(x - other.x, y - other.y));
    this.zoom(distanceTo(now) / distanceTo(before), other);
  }
}
