import type { Position, Size } from "../picture/geometry.ts";

const MAX_SCALE = 4;
const MAX_FIT_SCALE = 1.25;
const READABLE_SCALE = 0.8;
const MARGIN = 28;
/** A pointer that moves less than this has clicked. */
const DRAG_THRESHOLD = 4;

/** Pans and zooms the picture inside its window, by wheel, drag and pinch. */
export class Camera {
  private x = 0;
  private y = 0;
  private scale = 1;
  private content: Size = { width: 1, height: 1 };
  private readonly pointers = new Map<number, Position>();
  private travelled = 0;

  constructor(
    private readonly window: SVGSVGElement,
    private readonly picture: SVGGElement,
  ) {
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

  fit(content = this.content): void {
    const { width, height } = this.window.getBoundingClientRect();
    this.content = content;
    this.scale = this.fitScale();
    this.x = this.y = 0;
    this.pan((width - content.width * this.scale) / 2, (height - content.height * this.scale) / 2);
  }

  pan(dx: number, dy: number): void {
    this.x += dx;
    this.y += dy;
    this.picture.setAttribute("transform", `translate(${this.x} ${this.y}) scale(${this.scale})`);
  }

  zoom(factor: number, about?: Position): void {
    const { width, height } = this.window.getBoundingClientRect();
    const { x, y } = about ?? { x: width / 2, y: height / 2 };
    const scale = Math.min(MAX_SCALE, Math.max(this.fitScale() / 2, this.scale * factor));
    const change = scale / this.scale;
    this.scale = scale;
    this.pan((x - this.x) * (1 - change), (y - this.y) * (1 - change));
  }

  /** Moves only when the element is out of sight, or with `enlarge`, too small to read. */
  bringIntoView(element: Element, enlarge: boolean): void {
    const isTooSmall = enlarge && this.scale < READABLE_SCALE;
    if (isTooSmall) this.zoom(READABLE_SCALE / this.scale);
    const [outer, inner] = [this.window.getBoundingClientRect(), element.getBoundingClientRect()];
    const isInside =
      inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom;
    if (isInside && !isTooSmall) return;
    this.pan(
      (outer.left + outer.right - inner.left - inner.right) / 2,
      (outer.top + outer.bottom - inner.top - inner.bottom) / 2,
    );
  }

  private fitScale(): number {
    const { width, height } = this.window.getBoundingClientRect();
    const room = (length: number): number => Math.max(length - 2 * MARGIN, MARGIN);
    return Math.min(MAX_FIT_SCALE, room(width) / this.content.width, room(height) / this.content.height);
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
