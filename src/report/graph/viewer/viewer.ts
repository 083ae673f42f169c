import type { Viz } from "@viz-js/viz";
import { DIRECTIONS, type Point } from "../../../queries/graph/flow.ts";
import { legendOf } from "../picture/legend.ts";
import { drawPicture, type Picture } from "../picture/picture.ts";
import { svgDocument } from "../svg.ts";
import { Canvas } from "./canvas.ts";
import type { ViewerApp, ViewerData } from "./data.ts";
import { byId, type Child, element, icon } from "./dom.ts";
import { overview } from "./overview.ts";
import { findingList, nodeDetails } from "./panel.ts";
import { Search } from "./search.ts";
import { Toolbar } from "./toolbar.ts";
import { addressOf, isLarge, type Scene, sceneOf, type View, viewAt } from "./view.ts";

/** From here a layout takes long enough to need a notice. */
const SLOW_EDGES = 200;

export class Viewer {
  readonly canvas = new Canvas(this);
  readonly search = new Search(
    () => this.app.graph,
    (key) => this.reveal(key),
  );
  selection: Point | undefined;
  private readonly toolbar: Toolbar;
  private view: View;
  private shown: (Scene & { readonly picture: Picture }) | undefined;

  constructor(
    private readonly viz: Viz,
    private readonly data: ViewerData,
  ) {
    this.toolbar = new Toolbar(data, (view) => this.go(view));
    this.view = viewAt(data, location.hash);
    addEventListener("hashchange", () => this.show(viewAt(data, location.hash)));
    this.show(this.view);
  }

  private get app(): ViewerApp {
    const app = this.data.apps[this.view.app];
    if (!app) throw new Error("the page holds no app");
    return app;
  }

  select(point: Point | undefined): void {
    const flow = this.shown?.flow;
    this.selection = point;
    this.canvas.light(point, point && flow ? DIRECTIONS.map((direction) => flow.reach([point], direction)) : []);
    this.fillPanel(point && flow ? nodeDetails(this.app, this.data.excerpts, flow, point, this) : []);
    this.canvas.bringSelectionIntoView(false);
  }

  /** Selects a node, in another view if this one lacks it. */
  reveal(key: string): void {
    if (this.canvas.has(key)) {
      this.select({ key });
      this.canvas.bringSelectionIntoView(true);
      this.canvas.element.focus();
    } else {
      const scope = isLarge(this.app) ? "focus" : "all";
      this.go({ ...this.view, scope, target: key, collapse: undefined });
    }
  }

  /** Goes into a group, or to what is around a node. */
  open(key: string): void {
    const node = this.shown?.flow.nodes.get(key);
    const groupBy = this.view.collapse === "pages" ? "page" : "file";
    if (node?.kind === "group")
      this.go({ ...this.view, scope: "group", target: node.label, groupBy, collapse: undefined });
    else this.go({ ...this.view, scope: "focus", target: key });
  }

  addressOfGroup(label: string): string {
    return addressOf({ ...this.view, scope: "group", target: label });
  }

  showOverview(): void {
    this.go({ ...this.view, scope: "overview", target: "", collapse: undefined });
  }

  showFindings(): void {
    this.select(undefined);
    if (this.app.findings.length > 0) this.fillPanel(findingList(this.app, this));
  }

  save(): void {
    if (!this.shown) return;
    const file = new Blob([svgDocument(this.shown.drawing, this.shown.picture)], { type: "image/svg+xml" });
    element("a", { href: URL.createObjectURL(file), download: "callbacks.svg" }).click();
  }

  private go(view: View): void {
    location.hash = addressOf(view);
  }

  private fillPanel(content: readonly Child[]): void {
    byId("panel", HTMLElement).hidden = content.length === 0;
    byId("details", HTMLElement).replaceChildren(element("div", {}, ...content));
    byId("details", HTMLElement).scrollTop = 0;
  }

  private show(view: View): void {
    this.view = view;
    this.shown = undefined;
    this.toolbar.show(this.app, view);
    this.canvas.show(undefined);
    this.select(undefined);
    if (view.scope === "overview") {
      byId("overview", HTMLElement).replaceChildren(overview(this.app, view.groupBy, this));
      return setStatus("");
    }
    const scene = sceneOf(this.app, view);
    if (scene.drawing.graph.edges.length < SLOW_EDGES) return this.draw(scene);
    setStatus("Laying out…");
    requestAnimationFrame(() => setTimeout(() => this.view === view && this.draw(scene)));
  }

  private draw(scene: Scene): void {
    const { nodes } = scene.drawing.graph;
    const picture = drawPicture(this.viz, scene.drawing);
    this.shown = { ...scene, picture };
    this.canvas.show(picture);
    const entries = legendOf(nodes, picture).map(({ name, sample }) => element("li", {}, icon(sample), name));
    byId("legend", HTMLElement).replaceChildren(...entries);
    if (this.canvas.has(this.view.target)) this.select({ key: this.view.target });
    this.canvas.camera.fit(picture);
    if (this.view.scope === "all") this.canvas.bringSelectionIntoView(true);
    if (!(document.activeElement instanceof HTMLSelectElement)) this.canvas.element.focus();
    setStatus(nodes.length === 0 ? "There is nothing to draw here." : "");
  }
}

export function setStatus(text: string): void {
  byId("status", HTMLElement).textContent = text;
}
