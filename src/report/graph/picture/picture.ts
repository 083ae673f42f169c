import type { Viz } from "@viz-js/viz";
import { groupsByKey } from "../../../base/grouping.ts";
import type { Drawing } from "../../../queries/graph/groups.ts";
import { cellsOf, visible } from "../text.ts";
import type { Bundle } from "./fold.ts";
import { shifted, type Size } from "./geometry.ts";
import type { Layout } from "./layout.ts";
import { type Block, caption, CELL, type Figure } from "./measure.ts";
import { bestFor, pack, type Packing, packToWidth } from "./packing.ts";
import { paintFigure, paintFold, paintFrame, paintRoute } from "./paint.ts";
import { type Panel, panelsOf } from "./panels.ts";
import { translated } from "./shapes.ts";

/** A figure, from the corner of the picture. */
export interface PlacedFigure extends Figure {
  readonly block: Block;
}

export interface Picture extends Size {
  /** SVG, without the element around it. */
  readonly markup: string;
  /** What its `.node` and `.edge` elements stand for, in their order. */
  readonly figures: readonly PlacedFigure[];
  readonly bundles: readonly Bundle[];
}

/** A panel with its parts in place. */
interface PackedPanel extends Size {
  readonly label: string;
  readonly parts: Packing<Layout>["placed"];
}

const PART_GAP = 28;
const PANEL_GAP = 20;
const FRAME_PADDING = 16;
const CAPTION_HEIGHT = 22;
/** The widths to try for panels. Those of one width stack without gaps. */
const PANEL_WIDTHS = [0, 1100, 1500, 2200];

function framed(label: string, { placed, width, height }: Packing<Layout>): PackedPanel {
  if (label === "") return { label, parts: placed, width, height };
  return {
    label: caption(label),
    parts: placed.map((part) => shifted(part, { x: FRAME_PADDING, y: FRAME_PADDING + CAPTION_HEIGHT })),
    width: Math.max(width, cellsOf(visible(caption(label))) * CELL.label) + 2 * FRAME_PADDING,
    height: height + 2 * FRAME_PADDING + CAPTION_HEIGHT,
  };
}

function arrange(panels: readonly Panel[], window: Size): Packing<PackedPanel> {
  const ways = [
    (parts: readonly Layout[]) => pack(parts, PART_GAP, window),
    ...PANEL_WIDTHS.map((width) => (parts: readonly Layout[]) => packToWidth(parts, PART_GAP, width)),
  ];
  const arrangements = ways.map((way) =>
    pack(
      panels.map(({ label, parts }) => framed(label, way(parts))),
      PANEL_GAP,
      window,
    ),
  );
  return bestFor(window, arrangements);
}

function figuresOf({ blocks }: Layout): PlacedFigure[] {
  return blocks.flatMap(({ block, x, y }) => block.figures.map((figure) => shifted({ ...figure, block }, { x, y })));
}

function paintPart(part: Layout, isRepeated: (figure: Figure) => boolean): string {
  return [
    ...part.frames.map((frame) => paintFrame(frame, caption(frame.label))),
    ...part.routes.map(paintRoute),
    ...part.blocks.filter(({ block }) => block.figures.length > 1).map(paintFold),
    ...figuresOf(part).map((figure) => paintFigure(figure, isRepeated(figure))),
  ].join("\n");
}

/** The picture takes the shape of `window`. */
export function drawPicture(viz: Viz, drawing: Drawing, window: Size): Picture {
  const { width, height, placed } = arrange(panelsOf(viz, drawing), window);
  const parts = placed.flatMap((panel) => panel.item.parts.map((part) => shifted(part, panel)));
  const figures = parts.flatMap((part) => figuresOf(part.item).map((figure) => shifted(figure, part)));
  const copies = groupsByKey(figures, ({ node }) => node);
  const isRepeated = ({ node }: Figure): boolean => copies.get(node)?.length !== 1;
  const markup = [
    ...placed.flatMap(({ item, x, y }) => (item.label === "" ? [] : paintFrame({ ...item, x, y }, item.label))),
    ...parts.map((part) => translated(part, paintPart(part.item, isRepeated))),
  ].join("\n");
  return {
    width,
    height,
    markup,
    figures,
    bundles: parts.flatMap(({ item }) => item.routes.map(({ bundle }) => bundle)),
  };
}
