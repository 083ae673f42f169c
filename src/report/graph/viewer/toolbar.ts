import { COLLAPSES } from "../../../queries/graph/collapse.ts";
import { GROUPINGS } from "../../../queries/graph/groups.ts";
import { counted } from "../../../base/plural.ts";
import type { ViewerApp, ViewerData } from "./data.ts";
import { byId, element } from "./dom.ts";
import { addressOf, firstView, type View } from "./view.ts";

/** The controls that choose a view. */
export class Toolbar {
  private readonly app = byId("app", HTMLSelectElement);
  private readonly collapse = byId("collapse", HTMLSelectElement);
  private readonly groupBy = byId("group-by", HTMLSelectElement);
  private readonly depth = byId("depth", HTMLSelectElement);

  constructor(
    data: ViewerData,
    private readonly go: (view: View) => void,
  ) {
    this.app.append(...data.apps.map(({ title }) => element("option", {}, title)));
    this.app.disabled = data.apps.length < 2;
    this.app.onchange = () => go(firstView(data, this.app.selectedIndex));
  }

  show(app: ViewerApp, view: View): void {
    const whole = { ...view, scope: "all", target: "" } as const;
    const isWhole = view.scope === "overview" || view.scope === "all";
    this.app.selectedIndex = view.app;
    this.collapse.value = view.collapse ?? "";
    this.groupBy.value = view.groupBy;
    this.depth.value = String(view.depth);
    this.collapse.onchange = () => {
      const collapse = COLLAPSES.find((level) => level === this.collapse.value);
      const keepsScope = collapse === undefined || (collapse === "callbacks" && view.scope === "group");
      this.go({ ...(keepsScope ? view : whole), collapse });
    };
    this.groupBy.onchange = () => {
      const groupBy = GROUPINGS.find((by) => by === this.groupBy.value) ?? view.groupBy;
      this.go({ ...view, groupBy, ...(view.scope === "group" ? { scope: "overview", target: "" } : {}) });
    };
    this.depth.onchange = () => this.go({ ...view, depth: Number(this.depth.value) });

    const tab = (text: string, to: View): HTMLElement =>
      element(
        "a",
        { href: addressOf(to), title: text, ariaCurrent: to.scope === view.scope ? "page" : null },
        element("bdi", {}, text),
      );
    const focused = app.graph.nodes.find(({ key }) => key === view.target);
    byId("tabs", HTMLElement).replaceChildren(
      tab("Overview", { ...whole, scope: "overview", collapse: undefined }),
      tab("Whole graph", whole),
      ...(isWhole ? [] : [tab(view.scope === "focus" ? `Around ${focused?.label ?? ""}` : view.target, view)]),
    );
    const findings = byId("findings", HTMLButtonElement);
    findings.textContent = counted(app.findings.length, "finding");
    findings.hidden = app.findings.length === 0;
    document.body.dataset.scope = view.scope;
  }
}
