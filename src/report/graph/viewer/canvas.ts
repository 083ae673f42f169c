import type { Point, Reach } from "../../../queries/graph/flow.ts";
import type { Position } from "../picture/geometry.ts";
import type { Figure } from "../picture/measure.ts";
import type { Picture } from "../picture/picture.ts";
import { Camera } from "./camera.ts";
import { byId } from "./dom.ts";

export interface CanvasListener {
  select(point: Point | undefined): void;
  open(key: string): void;
}

function centreOf(element: Element): Position {
  const { x, y, width, height } = element.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}

/** The picture on screen, and what is lit in it. */
export class Canvas {
  readonly element = byId("canvas", SVGSVGElement);
  private readonly content = byId("picture", SVGGElement);
  readonly camera = new Camera(this.element, this.content);
  private picture: Picture | undefined;
  private figures = new Map<Element, Figure>();
  /** The copy of the selected node that the keys move on from. */
  private current: Element | undefined;

  constructor(private readonly listener: CanvasListener) {
    this.element.addEventListener("click", ({ target, detail }) => {
      if (this.camera.hasDragged || detail > 1 || !(target instanceof Element)) return;
      const row = target.closest<SVGElement>(".port")?.dataset.port;
      this.choose(target.closest(".node") ?? undefined, Number(row));
    });
    // The first click may have opened the panel and moved the node from under the pointer.
    this.element.addEventListener("dblclick", () => {
      const figure = this.current && this.figures.get(this.current);
      if (figure) listener.open(figure.node.key);
    });
  }

  show(picture: Picture | undefined): void {
    this.picture = picture;
    this.current = undefined;
    this.content.innerHTML = picture?.markup ?? "";
    const elements = this.content.querySelectorAll(".node");
    this.figures = new Map(picture?.figures.map((figure, index) => [elements.item(index), figure]));
  }

  has(key: string): boolean {
    return this.copyOf(key) !== undefined;
  }

  light(point: Point | undefined, reaches: readonly Reach[]): void {
    this.content.classList.toggle("has-selection", point !== undefined);
    this.current = point && this.copyOf(point.key);
    for (const [element, { node, ports }] of this.figures) {
      const isSelected = node.key === point?.key;
      element.classList.toggle("selected", isSelected);
      element.classList.toggle(
        "lit",
        reaches.some(({ nodes }) => nodes.has(node.key)),
      );
      for (const [index, row] of element.querySelectorAll(".port").entries())
        row.classList.toggle("selected", isSelected && ports[index] === point.port);
    }
    const elements = this.content.querySelectorAll(".edge");
    for (const [index, edge] of this.picture?.edges.entries() ?? [])
      elements.item(index).classList.toggle(
        "lit",
        reaches.some(({ edges }) => edges.has(edge)),
      );
  }

  bringSelectionIntoView(enlarge: boolean): void {
    if (this.current) this.camera.bringIntoView(this.current, enlarge);
  }

  /** Selects the next or the previous node. */
  step(by: 1 | -1): void {
    const elements = [...this.figures.keys()];
    const from = this.current ? elements.indexOf(this.current) : Math.min(0, -by);
    this.choose(elements.at((from + by) % elements.length));
    this.bringSelectionIntoView(true);
  }

  /** Selects the nearest node in a direction. */
  move(direction: Position): void {
    if (!this.current) return;
    const from = centreOf(this.current);
    const candidates = [...this.figures.keys()].flatMap((element) => {
      const { x, y } = centreOf(element);
      const ahead = (x - from.x) * direction.x + (y - from.y) * direction.y;
      const aside = Math.abs((x - from.x) * direction.y + (y - from.y) * direction.x);
      return ahead > 1 ? [{ element, cost: ahead + 2 * aside }] : [];
    });
    const [nearest] = candidates.sort((a, b) => a.cost - b.cost);
    if (nearest) this.choose(nearest.element);
    this.bringSelectionIntoView(true);
  }

  private choose(element: Element | undefined, row = NaN): void {
    const figure = element && this.figures.get(element);
    this.current = element;
    this.listener.select(figure && { key: figure.node.key, port: figure.ports[row] });
  }

  private copyOf(key: string): Element | undefined {
    if (this.current && this.figures.get(this.current)?.node.key === key) return this.current;
    return [...this.figures].find(([, { node }]) => node.key === key)?.[0];
  }
}
