import { byId, type Child, element } from "./dom.ts";

export interface PanelState {
  readonly scroll: number;
  /** Among the elements that can have the focus; -1 for none. */
  readonly focused: number;
}

/** The column that shows the selection or the findings. */
export class SidePanel {
  private readonly details = byId("details", HTMLElement);

  /** It closes when there is nothing to show. */
  fill(content: readonly Child[]): void {
    byId("panel", HTMLElement).hidden = content.length === 0;
    this.details.replaceChildren(element("div", {}, ...content));
    this.details.scrollTop = 0;
  }

  state(): PanelState {
    return {
      scroll: this.details.scrollTop,
      focused: this.stops().findIndex((stop) => stop === document.activeElement),
    };
  }

  restore({ scroll, focused }: PanelState): void {
    this.stops()[focused]?.focus();
    this.details.scrollTop = scroll;
  }

  private stops(): HTMLElement[] {
    return [...this.details.querySelectorAll<HTMLElement>("button, summary, [tabindex]")];
  }
}
