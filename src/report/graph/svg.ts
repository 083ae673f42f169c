import { instance } from "@viz-js/viz";
import type { Drawing } from "../../queries/graph/groups.ts";
import { PALETTES, type Theme } from "./palette.ts";
import type { Size } from "./picture/geometry.ts";
import { type LegendEntry, legendOf, SAMPLE } from "./picture/legend.ts";
import { CELL } from "./picture/measure.ts";
import { textAt } from "./picture/paint.ts";
import { drawPicture, type Picture } from "./picture/picture.ts";
import { translated } from "./picture/shapes.ts";
import { colourStyle, SHAPE_STYLE } from "./picture/style.ts";
import { cellsOf, escapeMarkup, visible } from "./text.ts";

const SCREEN: Size = { width: 1280, height: 800 };
const MARGIN = 24;
const HEADING_HEIGHT = 30;
const MIN_WIDTH = 420;

function paintLegend(entries: readonly LegendEntry[], width: number): { markup: string; height: number } {
  let [x, y] = [0, 0];
  const items = entries.map(({ name, sample }) => {
    const length = SAMPLE.width + 4 + name.length * CELL.port;
    if (x > 0 && x + length > width) [x, y] = [0, y + SAMPLE.height + 2];
    const item = translated({ x, y }, sample + textAt({ x: SAMPLE.width + 4, y: 16 }, "key", name));
    x += length + 11;
    return item;
  });
  return { markup: items.join("\n"), height: y + SAMPLE.height };
}

function colours(theme: Theme | undefined): string {
  if (theme) return colourStyle((name) => PALETTES[theme][name]);
  return `${colours("light")}\n@media (prefers-color-scheme: dark) {\n${colours("dark")}\n}`;
}

/** A picture as a file of its own, with a heading and a legend. Without a theme, it follows the reader's. */
export function svgDocument(title: string, picture: Picture, theme?: Theme): string {
  const inner = Math.max(picture.width, cellsOf(visible(title)) * CELL.label, MIN_WIDTH);
  const legend = paintLegend(legendOf(picture), inner);
  const legendTop = MARGIN + HEADING_HEIGHT + picture.height + MARGIN;
  const [width, height] = [Math.ceil(inner + 2 * MARGIN), Math.ceil(legendTop + legend.height + MARGIN)];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<title>${escapeMarkup(title)}</title>
<style>${SHAPE_STYLE}${colours(theme)}</style>
<rect class="canvas" width="${width}" height="${height}"/>
${textAt({ x: MARGIN, y: MARGIN + 10 }, "name", title)}
${translated({ x: MARGIN, y: MARGIN + HEADING_HEIGHT }, picture.markup)}
${translated({ x: MARGIN, y: legendTop }, legend.markup)}
</svg>
`;
}

export async function formatSvg(drawing: Drawing): Promise<string> {
  return svgDocument(drawing.title, drawPicture(await instance(), drawing, SCREEN));
}
