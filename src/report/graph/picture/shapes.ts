import { type EdgeRole, type GraphNode, type NodeKind, worstSeverity } from "../../../queries/graph/graph.ts";
import type { Severity } from "../../../model/diagnostic.ts";
import type { Position, Size } from "./geometry.ts";
import { STORE_LID } from "./measure.ts";

export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

export function translated({ x, y }: Position, content: string, attributes = ""): string {
  return `<g ${attributes && `${attributes} `}transform="translate(${round(x)} ${round(y)})">${content}</g>`;
}

export function path(className: string, outline: string): string {
  return `<path class="${className}" d="${outline}"/>`;
}

function rounded({ width, height }: Size, radius: number): string {
  const corner = (dx: number, dy: number): string => `a${radius} ${radius} 0 0 1 ${dx * radius} ${dy * radius}`;
  const [across, down] = [width - 2 * radius, height - 2 * radius];
  return `M${radius} 0h${across}${corner(1, 1)}v${down}${corner(-1, 1)}h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}z`;
}

function lidHeight({ height }: Size): number {
  return Math.min(STORE_LID, height / 5);
}

function outlineOf(kind: NodeKind, size: Size): string {
  const { width: w, height: h } = size;
  const tip = Math.min(11, h / 3);
  const lid = lidHeight(size);
  switch (kind) {
    case "component":
      return rounded(size, 2);
    case "store":
      return `M0 ${lid}a${w / 2} ${lid} 0 0 1 ${w} 0V${h - lid}a${w / 2} ${lid} 0 0 1 ${-w} 0z`;
    case "server":
      return rounded(size, Math.min(h / 2, 21));
    case "clientside":
      return `M${tip} 0H${w - tip}L${w} ${h / 2}L${w - tip} ${h}H${tip}L0 ${h / 2}z`;
    case "emitter":
      return `M0 0H${w - tip}L${w} ${h / 2}L${w - tip} ${h}H0z`;
    case "action":
      return `M${tip / 2} 0H${w + tip / 2}L${w - tip / 2} ${h}H${-tip / 2}z`;
    case "handler":
      return rounded(size, 4);
    case "group":
      return `M0 ${-tip / 2}H${w / 3}l${tip / 2} ${tip / 2}H${w}V${h}H0z`;
  }
}

/** The lines inside a shape that tell it from a plain box. */
function trimOf(kind: NodeKind, size: Size): string {
  const { width, height } = size;
  const [lid, bar] = [lidHeight(size), Math.min(7, width / 6)];
  if (kind === "store") return path("trim", `M0 ${lid}a${width / 2} ${lid} 0 0 0 ${width} 0`);
  return kind === "handler" ? path("trim", `M${bar} 0v${height}M${width - bar} 0v${height}`) : "";
}

/** A wildcard id stands for many components, so it has another behind it. */
export function bodyOf({ kind, traits }: Pick<GraphNode, "kind" | "traits">, size: Size): string {
  const body = path("body", outlineOf(kind, size));
  return (traits.includes("pattern") ? translated({ x: 4, y: -4 }, body) : "") + body + trimOf(kind, size);
}

export type Badge = Severity | "cycle" | "unresolved" | "repeated";

const DISC = "M-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0z";

const BADGES: Readonly<Record<Badge, readonly [ground: string, sign: string]>> = {
  error: [DISC, "M-3-3l6 6M3-3l-6 6"],
  warning: ["M0-9L9.5 7.5H-9.5z", "M0-3v4.5M0 4.5v.1"],
  hint: [DISC, "M0-3.5v.1M0-.5v4.5"],
  cycle: [DISC, "M3.8 1.2a4 4 0 1 1-1-4M3.5-5v3h-3"],
  unresolved: [DISC, "M-2.5-2a2.5 2.5 0 1 1 3.5 2.2q-1 .5-1 1.5M0 4.5v.1"],
  repeated: [DISC, "M-3.5-1.8h7M-3.5 1.8h7"],
};

export function badge(name: Badge, at: Position): string {
  const [ground, sign] = BADGES[name];
  return translated(at, path("ground", ground) + path("sign", sign), `class="badge ${name}"`);
}

export function badgesOf({ traits, findings }: GraphNode): Badge[] {
  const severity = worstSeverity(findings);
  return [...(severity ? [severity] : []), ...traits.filter((trait) => trait === "cycle" || trait === "unresolved")];
}

/** How far before its target an edge's line stops, to leave room for its head. */
export const HEAD_LENGTH = 7;

/** The end of an edge at `tip`; `sign` is 1 when it arrives from the left. */
export function headOf(role: EdgeRole, tip: Position, sign: number): string {
  const start = `M${round(tip.x - sign * HEAD_LENGTH)} ${round(tip.y)}`;
  const reach = sign * HEAD_LENGTH;
  if (role === "state") return path("head hollow", `${start}a3.5 3.5 0 0 1 ${reach} 0a3.5 3.5 0 0 1 ${-reach} 0z`);
  if (role === "output") return path("head", `${start}v-4l${reach} 4l${-reach} 4z`);
  return path("head open", `${start}h${reach}m${-reach} -4l${reach} 4l${-reach} 4`);
}
