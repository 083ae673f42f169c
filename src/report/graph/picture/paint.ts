import { type GraphEdge, type GraphNode, isComponent, worstSeverity } from "../../../queries/graph/graph.ts";
import { escapeMarkup } from "../text.ts";
import { KIND_NAMES, ROLE_NAMES, TRAIT_NAMES } from "../vocabulary.ts";
import type { Box, Position } from "./geometry.ts";
import { DETAIL_HEIGHT, type Figure, LINE_HEIGHT, PORT_HEIGHT, ROW_INDENT, shortened } from "./measure.ts";
import type { Route } from "./route.ts";
import { badge, badgesOf, bodyOf, HEAD_LENGTH, headOf, path, round, translated } from "./shapes.ts";

export function textAt({ x, y }: Position, className: string, text: string): string {
  return `<text class="${className}" x="${round(x)}" y="${round(y)}">${escapeMarkup(text)}</text>`;
}

function tooltip(lines: readonly string[]): string {
  return `<title>${lines.filter(Boolean).map(escapeMarkup).join("\n")}</title>`;
}

function describe({ kind, label, detail, place, traits, findings }: GraphNode): string[] {
  const nature = [
    isComponent({ kind }) && detail ? detail : KIND_NAMES[kind],
    ...traits.map((trait) => TRAIT_NAMES[trait]),
  ].join(", ");
  return [
    label,
    nature,
    place ?? "",
    ...findings.map(({ severity, rule, message }) => `${severity}[${rule}]: ${message}`),
  ];
}

function paintPorts({ ports, portsTop, portsLeft = 0, width }: Figure): string[] {
  const left = Math.max(1, portsLeft - ROW_INDENT / 2);
  return ports.map((port, index) => {
    const top = portsTop + index * PORT_HEIGHT;
    const row = `<rect class="row" x="${left}" y="${top + 0.5}" width="${width - left - 1}" height="${PORT_HEIGHT - 1.5}"/>`;
    const name = textAt({ x: portsLeft || width / 2, y: top + 13.5 }, "property", shortened(port));
    return `<g class="port" data-port="${index}">${row}${name}</g>`;
  });
}

export function paintFigure(figure: Figure, isRepeated: boolean): string {
  const { node, lines, detail, width, height, textTop } = figure;
  const isRow = figure.portsLeft !== undefined;
  const x = isRow ? 2 * ROW_INDENT : width / 2;
  const classes = ["node", node.kind, ...node.traits, worstSeverity(node.findings) ?? [], isRow ? "folded" : []].flat();
  const content = [
    tooltip(describe(node)),
    isRow ? path("body", `M0 0H${width}V${height}H0z`) : bodyOf(node, figure),
    ...lines.map((line, index) => textAt({ x, y: textTop + index * LINE_HEIGHT + 11.5 }, "name", line)),
    detail && textAt({ x, y: textTop + lines.length * LINE_HEIGHT + DETAIL_HEIGHT - 3 }, "detail", detail),
    ...paintPorts(figure),
    ...badgesOf(node).map((name, index) =>
      badge(name, { x: width - (isComponent(node) ? 2 : 12) - 19 * index, y: isRow ? height / 2 : -1 }),
    ),
    isRepeated ? badge("repeated", isRow ? { x: ROW_INDENT, y: PORT_HEIGHT / 2 } : { x: 1, y: 0 }) : "",
  ];
  return translated(figure, content.join(""), `class="${classes.join(" ")}" data-key="${node.key}"`);
}

/** The box around folded components. */
export function paintFold({ x, y, width, height }: Box): string {
  return `<rect class="fold" x="${round(x)}" y="${round(y)}" width="${width}" height="${height}" rx="5"/>`;
}

export function edgeClasses({ role, inCycle }: Pick<GraphEdge, "role" | "inCycle">): string {
  return `edge ${role}${inCycle ? " cycle" : ""}`;
}

export function paintRoute({ bundle, points, isLeftward }: Route): string {
  const [edge] = bundle.edges;
  const tip = points.at(-1);
  if (!tip) return `<g class="${edgeClasses(edge)}"/>`;
  const sign = isLeftward ? -1 : 1;
  const [start, ...rest] = points.map(({ x, y }, index) => {
    const setBack = index >= points.length - 2 ? sign * HEAD_LENGTH : 0;
    return `${round(x - setBack)} ${round(y)}`;
  });
  const title = tooltip([
    ROLE_NAMES[edge.role],
    ...new Set(bundle.edges.flatMap(({ via, fromPort, toPort }) => via ?? fromPort ?? toPort ?? [])),
  ]);
  const line = path("line", `M${start}C${rest.join(" ")}`);
  return `<g class="${edgeClasses(edge)}">${title}${line}${headOf(edge.role, tip, sign)}</g>`;
}

export function paintFrame({ width, height, ...corner }: Box, label: string): string {
  const ground = `<rect width="${round(width)}" height="${round(height)}" rx="10"/>`;
  return translated(corner, ground + textAt({ x: 14, y: 20 }, "caption", label), 'class="frame"');
}
