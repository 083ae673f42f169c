import { COLLAPSES } from "../../../queries/graph/collapse.ts";
import { worstSeverity } from "../../../queries/graph/graph.ts";
import { GROUPINGS } from "../../../queries/graph/groups.ts";
import { visible } from "../text.ts";
import type { ViewerData } from "./data.ts";
import { byId, element } from "./dom.ts";
import { countFindings } from "./findings.ts";
import { addressOf, firstView, type View } from "./view.ts";

/** A choice hands the keys back to the picture, unless the arrows made it and may go on through the list. */
function releaseFocusOnChoice(menu: HTMLSelectElement): void {
  let isStepping = false;
  menu.addEventListener("keydown", ({ key }) => (isStepping = /^(Arrow|Page|Home|End)/.test(key)));
  for (const name of ["keyup", "pointerdown", "blur"]) menu.addEventListener(name, () => (isStepping = false));
  menu.addEventListener("change", () => isStepping || menu.blur());
}

/** The controls that choose a view. */
export class Toolbar {
  private readonly app = byId("app", HTMLSelectElement);
  private readonly collapse = byId("collapse", HTMLSelectElement);
  private readonly groupBy = byId("group-by", HTMLSelectElement);
  private readonly depth = byId("depth", HTMLSelectElement);

  constructor(
    private readonly data: ViewerData,
    private readonly go: (view: View) => void,
  ) {
    this.app.append(...data.apps.map(({ title }) => element("option", {}, title)));
    this.app.disabled = data.apps.length < 2;
    this.app.onchange = () => {
      const app = data.apps[this.app.selectedIndex];
      if (app) go(firstView(data, app));
    };
    for (const menu of [this.app, this.collapse, this.groupBy, this.depth]) releaseFocusOnChoice(menu);
  }

  /** `missing` is what the address asked for in vain. */
  show(view: View, missing: string | undefined): void {
    const { app } = view;
    const whole = { ...view, scope: "all", target: "", panel: undefined } as const;
    const isWhole = view.scope === "overview" || view.scope === "all";
    this.app.selectedIndex = this.data.apps.indexOf(app);
    this.collapse.value = view.collapse ?? "";
    this.groupBy.value = view.groupBy;
    this.depth.value = String(view.depth);
    this.collapse.onchange = () => {
      const collapse = COLLAPSES.find((level) => level === this.collapse.value);
      const keepsScope = collapse === undefined || (collapse === "callbacks" && view.scope === "group");
      this.go({ ...(keepsScope ? view : whole), collapse, panel: undefined });
    };
    this.groupBy.onchange = () => {
      const groupBy = GROUPINGS.find((by) => by === this.groupBy.value) ?? view.groupBy;
      this.go({
        ...view,
        groupBy,
        ...(view.scope === "group" ? { scope: "overview", target: "", panel: undefined } : {}),
      });
    };
    this.depth.onchange = () => this.go({ ...view, depth: Number(this.depth.value) });

    const tab = (text: string, to: View): HTMLElement =>
      element(
        "a",
        { className: "path", href: addressOf(to), title: text, ariaCurrent: to.scope === view.scope ? "page" : null },
        element("bdi", {}, text),
      );
    const focused = app.graph.nodes.find(({ key }) => key === view.target);
    byId("tabs", HTMLElement).replaceChildren(
      tab("Overview", { ...whole, scope: "overview", collapse: undefined }),
      tab("Whole graph", whole),
      ...(isWhole ? [] : [tab(view.scope === "focus" ? `Around ${focused?.label ?? ""}` : view.target, view)]),
    );
    const findings = byId("findings", HTMLButtonElement);
    findings.textContent = countFindings(app.findings);
    findings.className = worstSeverity(app.findings) ?? "";
    findings.hidden = app.findings.length === 0;
    const notice = byId("notice", HTMLElement);
    notice.textContent =
      missing === undefined
        ? ""
        : `The link is to ${visible(missing)}, which has changed or is no longer here. Try the search.`;
    document.body.dataset.scope = view.scope;
  }
}
