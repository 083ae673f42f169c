import type { Position } from "../picture/geometry.ts";
import { toggleTheme } from "./theme.ts";
import { selectionOf } from "./view.ts";
import type { Viewer } from "./viewer.ts";

const ARROWS: Readonly<Record<string, Position>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

const PAN_STEP = 80;
const ZOOM_STEP = 1.3;

/** A button with `data-key` does what that key does. */
export function bindKeys(viewer: Viewer): void {
  const { canvas } = viewer;
  const commands: Readonly<Record<string, () => void>> = {
    "/": () => {
      viewer.search.input.focus();
      viewer.search.input.select();
    },
    "+": () => canvas.camera.zoom(ZOOM_STEP),
    "=": () => canvas.camera.zoom(ZOOM_STEP),
    "-": () => canvas.camera.zoom(1 / ZOOM_STEP),
    "0": () => canvas.camera.fit(),
    n: () => canvas.step(1),
    p: () => canvas.step(-1),
    o: () => viewer.showOverview(),
    f: () => viewer.showFindings(),
    s: () => viewer.save(),
    t: toggleTheme,
    "?": () => document.querySelector("dialog")?.showModal(),
    Escape: () => viewer.select(undefined),
  };
  for (const button of document.querySelectorAll<HTMLElement>("button[data-key]"))
    button.onclick = () => commands[button.dataset.key ?? ""]?.();

  document.addEventListener("keydown", (event) => {
    const { key, target, ctrlKey, metaKey, altKey, shiftKey } = event;
    const isIn = (selector: string): boolean => target instanceof Element && target.closest(selector) !== null;
    if (ctrlKey || metaKey || altKey || isIn("input, dialog")) return;
    const [arrow, command, selection] = [ARROWS[key], commands[key], selectionOf(viewer.view)];
    if (command) command();
    else if (viewer.view.scope === "overview" || isIn("select, aside")) return;
    else if (arrow && selection && !shiftKey) canvas.move(arrow);
    else if (arrow) canvas.camera.pan(-arrow.x * PAN_STEP, -arrow.y * PAN_STEP);
    else if (key === "Enter" && selection && !isIn("a, button")) viewer.open(selection.key);
    else return;
    event.preventDefault();
  });
}
