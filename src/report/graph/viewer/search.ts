import type { ViewerApp } from "./data.ts";
import { byId, element, nodeName } from "./dom.ts";
import { findHits, type Hit } from "./hits.ts";

const MAX_RESULTS = 40;

export class Search {
  readonly input = byId("search", HTMLInputElement);
  private readonly list = byId("results", HTMLElement);
  private hits: Hit[] = [];
  private active = 0;

  constructor(
    private readonly apps: readonly ViewerApp[],
    private readonly currentApp: () => ViewerApp,
    private readonly onPick: (hit: Hit) => void,
  ) {
    for (const name of ["input", "focus"]) this.input.addEventListener(name, () => this.find());
    this.input.addEventListener("blur", () => this.setOpen(false));
    this.input.addEventListener("keydown", (event) => this.onKey(event));
    // A press on the list would take the focus from the box, which closes the list before the click.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  private find(): void {
    const [query, current] = [this.input.value.trim(), this.currentApp()];
    const found = query === "" ? [] : findHits(this.apps, current, query);
    this.hits = found.slice(0, MAX_RESULTS);
    const options = this.hits.map((hit, index) =>
      element(
        "li",
        { id: `result-${index}`, role: "option", className: "link", onclick: () => this.pick(hit) },
        ...nodeName(
          hit.node,
          hit.point.port ?? hit.node.qualifier,
          hit.node.place ?? hit.node.detail,
          hit.app === current ? undefined : `in the app ${hit.app.title}`,
        ),
      ),
    );
    const remark = found.length === 0 ? "Nothing matches." : `${found.length - MAX_RESULTS} more: add a word.`;
    if (found.length === 0 || found.length > MAX_RESULTS) options.push(element("li", { className: "quiet" }, remark));
    this.list.replaceChildren(...options);
    this.setOpen(query !== "");
    this.activate(0);
  }

  private setOpen(isOpen: boolean): void {
    this.list.hidden = !isOpen;
    this.input.ariaExpanded = String(isOpen);
  }

  private activate(index: number): void {
    this.active = (index + this.hits.length) % this.hits.length;
    for (const [at, option] of [...this.list.children].entries()) option.ariaSelected = String(at === this.active);
    this.list.children[this.active]?.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-activedescendant", `result-${this.active}`);
  }

  private pick(hit: Hit | undefined): void {
    if (!hit) return;
    this.input.blur();
    this.onPick(hit);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "ArrowDown") this.activate(this.active + 1);
    else if (event.key === "ArrowUp") this.activate(this.active - 1);
    else if (event.key === "Enter") this.pick(this.hits[this.active]);
    else if (event.key === "Escape") this.input.blur();
    else return;
    event.preventDefault();
  }
}
