import type { Viz } from "@viz-js/viz";
import type { Point } from "../../../queries/graph/flow.ts";
import { legendOf } from "../picture/legend.ts";
import { drawPicture, type Picture } from "../picture/picture.ts";
import { svgDocument } from "../svg.ts";
import type { Pose } from "./camera.ts";
import { Canvas } from "./canvas.ts";
import type { ViewerData } from "./data.ts";
import { nodeDetails } from "./details.ts";
import { byId, element, icon } from "./dom.ts";
import { findingList } from "./findings.ts";
import { Outline } from "./outline.ts";
import { showOverview } from "./overview.ts";
import { Search } from "./search.ts";
import { selectIn } from "./selected.ts";
import { type PanelState, SidePanel } from "./side-panel.ts";
import { chosenTheme } from "./theme.ts";
import { Toolbar } from "./toolbar.ts";
import {
  addressOf,
  firstView,
  isLarge,
  type Scene,
  sceneOf,
  selectionOf,
  showSamePicture,
  type View,
  viewAt,
} from "./view.ts";
import { Visits } from "./visits.ts";

type Shown = Scene & { readonly picture: Picture };

/** What Back restores besides the address. */
interface Snapshot {
  readonly shown: Shown | undefined;
  readonly pose: Pose;
  readonly panel: PanelState;
  readonly overviewScroll: number;
}

/** From here a layout takes long enough to need a notice. */
const SLOW_EDGES = 200;

export class Viewer {
  readonly canvas = new Canvas(this);
  readonly search: Search;
  view: View;
  private readonly outline = new Outline((key) => this.select({ key }));
  private readonly panel = new SidePanel();
  private readonly overview = byId("overview", HTMLElement);
  private readonly toolbar: Toolbar;
  private readonly visits = new Visits<Snapshot>(this);
  private shown: Shown | undefined;

  constructor(
    private readonly viz: Viz,
    private readonly data: ViewerData,
  ) {
    this.toolbar = new Toolbar(data, (view) => this.go(view));
    this.search = new Search(
      data.apps,
      () => this.view.app,
      ({ app, point }) => this.reveal(point, app),
    );
    this.view = viewAt(data, location.hash).view;
    this.arrive(location.hash, undefined);
  }

  /** Selects in the picture on screen. Only leaving the findings is a step for Back to undo. */
  select(point: Point | undefined): void {
    const view = { ...this.view, panel: point };
    if (this.view.panel === "findings") return this.go(view);
    this.view = view;
    this.visits.amend(addressOf(view));
    this.showPanel();
    this.canvas.zoomToSelection();
  }

  /** Selects a node, in another view if this one lacks it. */
  reveal(point: Point, app = this.view.app): void {
    const base = app === this.view.app ? this.view : firstView(this.data, app);
    const elsewhere = isLarge(app)
      ? ({ scope: "focus", target: point.key } as const)
      : ({ scope: "all", target: "" } as const);
    const isHere = base === this.view && this.canvas.has(point.key);
    this.go({ ...base, ...(isHere ? {} : { ...elsewhere, collapse: undefined }), panel: point });
    this.canvas.element.focus();
  }

  /** Goes into a group, or to what is around a node. */
  open(key: string): void {
    const node = this.shown?.flow.nodes.get(key);
    const groupBy = this.view.collapse === "pages" ? "page" : "file";
    if (node?.kind === "group")
      this.go({ ...this.view, scope: "group", target: node.label, groupBy, collapse: undefined, panel: undefined });
    else this.go({ ...this.view, scope: "focus", target: key, panel: { key } });
  }

  addressOfGroup(label: string): string {
    return addressOf({ ...this.view, scope: "group", target: label, panel: undefined });
  }

  showOverview(): void {
    this.go({ ...this.view, scope: "overview", target: "", collapse: undefined, panel: undefined });
  }

  showFindings(): void {
    if (this.view.app.findings.length === 0) return;
    this.go({ ...this.view, panel: "findings" });
    document.querySelector<HTMLElement>(".finding")?.focus({ preventScroll: true });
  }

  save(): void {
    if (!this.shown) return;
    const text = svgDocument(this.shown.drawing.title, this.shown.picture, chosenTheme());
    const file = new Blob([text], { type: "image/svg+xml" });
    element("a", { href: URL.createObjectURL(file), download: "callbacks.svg" }).click();
  }

  snapshot(): Snapshot {
    const { shown, canvas, panel, overview } = this;
    return { shown, pose: canvas.camera.pose, panel: panel.state(), overviewScroll: overview.scrollTop };
  }

  arrive(address: string, snapshot: Snapshot | undefined): void {
    const { view, missing } = viewAt(this.data, address);
    const isSamePicture = this.shown !== undefined && showSamePicture(view, this.view);
    const scroll = snapshot?.overviewScroll ?? (showSamePicture(view, this.view) ? this.overview.scrollTop : 0);
    this.view = view;
    this.toolbar.show(view, missing);
    setStatus("");
    if (view.scope === "overview") {
      this.showPicture(undefined);
      this.overview.replaceChildren(showOverview(view.app, view.groupBy, this));
      this.settle(snapshot);
      this.overview.scrollTop = scroll;
    } else if (snapshot?.shown ?? isSamePicture) {
      this.showPicture(snapshot?.shown ?? this.shown);
      this.settle(snapshot);
    } else this.layOut(view);
  }

  private go(view: View): void {
    this.visits.go(addressOf(view));
  }

  private layOut(view: View): void {
    const scene = sceneOf(view);
    const draw = (): void => {
      if (this.shown || !showSamePicture(view, this.view)) return;
      this.showPicture({ ...scene, picture: drawPicture(this.viz, scene.drawing, this.canvas.camera.room()) });
      this.settle(undefined);
      setStatus(scene.drawing.graph.nodes.length === 0 ? "There is nothing to draw here." : "");
    };
    this.showPicture(undefined);
    if (scene.drawing.graph.edges.length < SLOW_EDGES) return draw();
    setStatus("Laying out…");
    requestAnimationFrame(() => setTimeout(draw));
  }

  private showPicture(shown: Shown | undefined): void {
    if (shown === this.shown) return;
    this.shown = shown;
    // The legend comes first, since its height decides that of the canvas.
    const legend = shown ? legendOf(shown.picture) : [];
    byId("legend", HTMLElement).replaceChildren(
      ...legend.map(({ name, sample }) => element("li", {}, icon(sample), name)),
    );
    this.outline.show(shown?.drawing.graph.nodes ?? []);
    this.canvas.show(shown?.picture);
    if (shown && !(document.activeElement instanceof HTMLSelectElement)) this.canvas.element.focus();
  }

  private settle(snapshot: Snapshot | undefined): void {
    if (snapshot?.shown) this.canvas.camera.moveTo(snapshot.pose);
    this.showPanel();
    if (snapshot) this.panel.restore(snapshot.panel);
    if (!snapshot?.shown) this.canvas.zoomToSelection();
  }

  private showPanel(): void {
    const { app, panel } = this.view;
    const { excerpts } = this.data;
    const [point, flow] = [selectionOf(this.view), this.shown?.flow];
    const selected = point && flow && selectIn(flow, point);
    document.body.dataset.panel = panel === "findings" ? panel : selected ? "selection" : "none";
    if (panel === "findings") this.panel.fill(findingList(app, excerpts, (key) => this.reveal({ key })));
    else this.panel.fill(selected ? nodeDetails(app, excerpts, selected, this) : []);
    this.canvas.light(selected);
    this.outline.mark(point?.key);
  }
}

export function setStatus(text: string): void {
  byId("status", HTMLElement).textContent = text;
}
