import { isCallback } from "../../../queries/graph/graph.ts";
import type { Box, Position } from "../picture/geometry.ts";
import type { Picture } from "../picture/picture.ts";
import { byId } from "./dom.ts";

/** The whole picture in small, with the part that is on screen. */
export class Minimap {
  private readonly element = byId("minimap", SVGSVGElement);
  private readonly marks = byId("minimap-marks", SVGGElement);
  private readonly frame = byId("minimap-frame", SVGRectElement);

  constructor(centreOn: (position: Position) => void) {
    const follow = ({ clientX, clientY, buttons, pointerId }: PointerEvent): void => {
      if (buttons !== 1) return;
      this.element.setPointerCapture(pointerId);
      centreOn(new DOMPoint(clientX, clientY).matrixTransform(this.element.getScreenCTM()?.inverse()));
    };
    this.element.addEventListener("pointerdown", follow);
    this.element.addEventListener("pointermove", follow);
  }

  show(picture: Picture | undefined): void {
    const { width = 0, height = 0, figures = [] } = picture ?? {};
    this.element.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.marks.innerHTML = figures
      .map(
        (figure) =>
          `<rect ${isCallback(figure.node) ? 'class="runs" ' : ""}x="${figure.x}" y="${figure.y}" width="${figure.width}" height="${figure.height}"/>`,
      )
      .join("");
  }

  /** With a flag for each figure, or none where nothing is selected. */
  light(lit: readonly boolean[]): void {
    for (const [index, mark] of [...this.marks.children].entries()) mark.classList.toggle("dim", lit[index] === false);
  }

  track(onScreen: Box): void {
    for (const name of ["x", "y", "width", "height"] as const) this.frame.setAttribute(name, String(onScreen[name]));
  }
}
