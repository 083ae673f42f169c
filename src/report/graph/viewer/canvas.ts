import { addTo } from "../../../base/grouping.ts";
import type { Point } from "../../../queries/graph/flow.ts";
import type { GraphEdge } from "../../../queries/graph/graph.ts";
import type { Bundle } from "../picture/fold.ts";
import { boundsOf, centreOf, type Position } from "../picture/geometry.ts";
import type { Block } from "../picture/measure.ts";
import type { Picture, PlacedFigure } from "../picture/picture.ts";
import { Camera } from "./camera.ts";
import { byId } from "./dom.ts";
import { Minimap } from "./minimap.ts";
import { copyLighting, edgeLighting, type Lighting, type Selected } from "./selected.ts";

export interface CanvasListener {
  select(point: Point | undefined): void;
  open(key: string): void;
}

/** The picture on screen, and what is lit in it. */
export class Canvas {
  readonly element = byId("canvas", SVGSVGElement);
  private readonly content = byId("picture", SVGGElement);
  private readonly minimap: Minimap = new Minimap((position) => this.camera.centreOn(position));
  readonly camera = new Camera(this.element, this.content, (onScreen) => this.minimap.track(onScreen));
  private bundles: readonly Bundle[] = [];
  private bundlesByBlock = new Map<Block, Bundle[]>();
  private figures: readonly PlacedFigure[] = [];
  private elements: readonly Element[] = [];
  private lit: readonly PlacedFigure[] = [];
  /** The copy of the selected node that the camera shows and the keys move on from. */
  private current: PlacedFigure | undefined;

  constructor(private readonly listener: CanvasListener) {
    this.element.addEventListener("click", ({ target, detail }) => {
      if (this.camera.hasDragged || detail > 1 || !(target instanceof Element)) return;
      const row = target.closest<SVGElement>(".port")?.dataset.port;
      this.choose(this.figures[this.elements.indexOf(target.closest(".node") ?? target)], Number(row));
    });
    // The first click may have moved the node from under the pointer.
    this.element.addEventListener("dblclick", () => this.current && listener.open(this.current.node.key));
  }

  show(picture: Picture | undefined): void {
    this.current = undefined;
    this.content.innerHTML = picture?.markup ?? "";
    this.elements = [...this.content.querySelectorAll(".node")];
    this.figures = picture?.figures ?? [];
    this.bundles = picture?.bundles ?? [];
    this.bundlesByBlock = new Map();
    for (const bundle of this.bundles)
      for (const end of [bundle.from, bundle.to]) addTo(this.bundlesByBlock, end, bundle);
    this.minimap.show(picture);
    if (picture) this.camera.open(picture, picture.figures);
  }

  has(key: string): boolean {
    return this.figures.some(({ node }) => node.key === key);
  }

  light(selected: Selected | undefined): void {
    const point = selected?.point;
    const lightings = this.figures.map(
      (figure) => selected && copyLighting(selected, figure.node.key, this.edgesAt(figure)),
    );
    this.content.classList.toggle("has-selection", point !== undefined);
    this.current = point && this.copyOf(point);
    this.lit = this.figures.filter((_, index) => lightings[index] === "lit");
    this.minimap.light(selected ? lightings.map((lighting) => lighting === "lit") : []);
    for (const [index, element] of this.elements.entries()) {
      const figure = this.figures[index];
      const isSelected = point !== undefined && figure?.node.key === point.key;
      element.classList.toggle("selected", isSelected);
      setLighting(element, lightings[index]);
      for (const [at, row] of element.querySelectorAll(".port").entries())
        row.classList.toggle("selected", isSelected && figure.ports[at] === point.port);
    }
    for (const [index, element] of this.content.querySelectorAll(".edge").entries())
      setLighting(element, selected && edgeLighting(selected, this.bundles[index]?.edges ?? []));
  }

  /** Shows as much as can be read of what is lit: all, or the selection's neighbours, or those that it leads to. */
  zoomToSelection(): void {
    const { current } = this;
    if (!current) return;
    const after = new Set(this.bundles.filter(({ from }) => from === current.block).map(({ to }) => to));
    const before = new Set(this.bundles.filter(({ to }) => to === current.block).map(({ from }) => from));
    const choices = [
      this.lit,
      this.lit.filter(({ block }) => after.has(block) || before.has(block)),
      this.lit.filter(({ block }) => after.has(block)),
      [],
    ];
    this.camera.bringIntoView(choices.map((figures) => boundsOf([current, ...figures])));
  }

  /** Selects the next or the previous node. */
  step(by: 1 | -1): void {
    const from = this.current ? this.figures.indexOf(this.current) : Math.min(0, -by);
    this.choose(this.figures.at((from + by) % this.figures.length));
  }

  /** Selects the nearest node in a direction. */
  move(direction: Position): void {
    if (!this.current) return;
    const from = centreOf(this.current);
    const candidates = this.figures.flatMap((figure) => {
      const { x, y } = centreOf(figure);
      const ahead = (x - from.x) * direction.x + (y - from.y) * direction.y;
      const aside = Math.abs((x - from.x) * direction.y + (y - from.y) * direction.x);
      return ahead > 1 ? [{ figure, cost: ahead + 2 * aside }] : [];
    });
    const [nearest] = candidates.sort((a, b) => a.cost - b.cost);
    if (nearest) this.choose(nearest.figure);
  }

  private choose(figure: PlacedFigure | undefined, row = NaN): void {
    this.current = figure;
    this.listener.select(figure && { key: figure.node.key, port: figure.ports[row] });
  }

  /** The copy that has the most lines, unless one was just picked. */
  private copyOf({ key, port }: Point): PlacedFigure | undefined {
    if (this.current?.node.key === key) return this.current;
    const copies = this.figures.filter(({ node, ports }) => node.key === key && (!port || ports.includes(port)));
    return copies.sort((a, b) => this.edgesAt(b).length - this.edgesAt(a).length)[0];
  }

  private edgesAt({ block, node }: PlacedFigure): GraphEdge[] {
    const edges = this.bundlesByBlock.get(block)?.flatMap((bundle) => bundle.edges) ?? [];
    return edges.filter(({ from, to }) => from === node.key || to === node.key);
  }
}

function setLighting({ classList }: Element, lighting: Lighting): void {
  for (const name of ["lit", "reads"]) classList.toggle(name, name === lighting);
}
