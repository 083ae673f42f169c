import type { Viz } from "@viz-js/viz";
import type { GraphEdge } from "../../../queries/graph/graph.ts";
import type { Drawing } from "../../../queries/graph/groups.ts";
import { groupsByKey } from "../../../base/grouping.ts";
import { cellsOf, visible } from "../text.ts";
import { pack, type Packing, type Size } from "./geometry.ts";
import { type Layout, layOut } from "./layout.ts";
import { caption, CELL, type Figure } from "./measure.ts";
import { paintFigure, paintFrame, paintRoute } from "./paint.ts";
import { panelsOf } from "./parts.ts";
import { round, translated } from "./shapes.ts";

export interface Picture extends Size {
  /** SVG, without the element around it. */
  readonly markup: string;
  /** What its `.node` and `.edge` elements stand for, in their order. */
  readonly figures: readonly Figure[];
  readonly edges: readonly GraphEdge[];
  /** Some node is drawn more than once. */
  readonly hasRepeats: boolean;
}

interface LaidPanel extends Size {
  readonly label: string;
  readonly captionScale: number;
  readonly parts: Packing<Layout>;
}

const PART_GAP = 40;
const PANEL_GAP = 28;
const FRAME_PADDING = 20;
const CAPTION_HEIGHT = 22;

function framed(label: string, parts: Packing<Layout>): LaidPanel {
  if (label === "") return { label, parts, width: parts.width, height: parts.height, captionScale: 1 };
  const length = cellsOf(visible(label)) * CELL.label + 2 * FRAME_PADDING;
  const width = Math.max(parts.width + 2 * FRAME_PADDING, length);
  // A large panel is seen from afar, so its caption grows with it.
  const captionScale = round(Math.max(1, Math.min(Math.sqrt(width * parts.height) / 550, width / length, 3.5)));
  return {
    label,
    parts,
    width,
    height: parts.height + 2 * FRAME_PADDING + CAPTION_HEIGHT * captionScale,
    captionScale,
  };
}

function paintPanel(panel: LaidPanel, isRepeated: (figure: Figure) => boolean): string {
  const parts = panel.parts.placed.map(({ item, ...corner }) => {
    const frames = item.frames.map((frame) => paintFrame(frame, caption(frame.label)));
    const figures = item.figures.map((figure) => paintFigure(figure, isRepeated(figure)));
    return translated(corner, [...frames, ...item.routes.map(paintRoute), ...figures].join("\n"));
  });
  if (panel.label === "") return parts.join("\n");
  const inside = { x: FRAME_PADDING, y: FRAME_PADDING + CAPTION_HEIGHT * panel.captionScale };
  return paintFrame({ ...panel, x: 0, y: 0 }, panel.label, panel.captionScale) + translated(inside, parts.join("\n"));
}

export function drawPicture(viz: Viz, drawing: Drawing): Picture {
  const panels = panelsOf(drawing).map(({ label, parts }) =>
    framed(
      caption(label),
      pack(
        parts.map((part) => layOut(viz, part)),
        PART_GAP,
      ),
    ),
  );
  const { width, height, placed } = pack(panels, PANEL_GAP);
  const layouts = placed.flatMap(({ item }) => item.parts.placed.map((part) => part.item));
  const figures = layouts.flatMap((layout) => layout.figures);
  const copies = groupsByKey(figures, ({ node }) => node);
  const isRepeated = ({ node }: Figure): boolean => (copies.get(node)?.length ?? 0) > 1;
  return {
    width,
    height,
    markup: placed.map(({ item, ...corner }) => translated(corner, paintPanel(item, isRepeated))).join("\n"),
    figures,
    edges: layouts.flatMap(({ routes }) => routes.map(({ edge }) => edge)),
    hasRepeats: copies.size < figures.length,
  };
}
