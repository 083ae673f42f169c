import type { Palette } from "../palette.ts";
import { KIND_NAMES, ROLE_NAMES } from "../vocabulary.ts";

export const MONOSPACE = 'ui-monospace, "SF Mono", Menlo, "DejaVu Sans Mono", Consolas, monospace';

export const SHAPE_STYLE = `
text { font-family: ${MONOSPACE}; white-space: pre }
.node text { text-anchor: middle }
.node.folded text { text-anchor: start }
.folded .repeated path { transform: scale(0.7) }
.folded .body { stroke-width: 0.4 }
.name { font-size: 12px; font-weight: 600 }
.detail { font-size: 10px }
.property, .key { font-size: 11px }
.caption { font-size: 12px; font-weight: 600 }
.body, .trim { stroke-width: 1.2; stroke-linejoin: round }
.trim, .line, .edge .head.open, .sign { fill: none }
.unresolved .body { stroke-dasharray: 5 3 }
.unresolved .name, .library .name { font-style: italic }
.library .name { font-weight: 400 }
.node.error .body, .node.warning .body { stroke-width: 2 }
.edge { stroke-width: 1.3; stroke-linecap: round; stroke-linejoin: round }
.output .line { stroke-width: 2.2 }
.state .line { stroke-dasharray: 5 4 }
.event .line { stroke-dasharray: 0.1 4.5; stroke-width: 2.4 }
.render .line { stroke-dasharray: 10 4 }
.match .line { stroke-dasharray: 8 3 1 3 }
.line, .head { stroke: currentColor }
.head { fill: currentColor }
.ground { stroke-width: 1.5; stroke-linejoin: round }
.sign { stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round }
`;

/** Colours are written out, since many programs that read SVG know no CSS variables. */
export function colourStyle(colour: (name: keyof Palette) => string): string {
  const kinds = Object.keys(KIND_NAMES) as (keyof typeof KIND_NAMES)[];
  const roles = Object.keys(ROLE_NAMES) as (keyof typeof ROLE_NAMES)[];
  return [
    `.canvas { fill: ${colour("canvas")} }`,
    `.frame rect { fill: ${colour("frame")}; stroke: ${colour("rule")} }`,
    `.fold { fill: ${colour("card")}; stroke: ${colour("component")}; stroke-width: 1.2 }`,
    `.name, .property { fill: ${colour("ink")} }`,
    `.detail, .caption, .key { fill: ${colour("muted")} }`,
    `.row, .edge .head.hollow { fill: ${colour("card")} }`,
    ...kinds.map(
      (kind) =>
        `.${kind} .body { fill: ${colour(`${kind}-fill`)} } .${kind} .body, .${kind} .trim { stroke: ${colour(kind)} }`,
    ),
    ...roles.map((role) => `.edge.${role} { color: ${colour(role)} }`),
    `.edge.cycle { color: ${colour("error")} }`,
    `.ground { fill: ${colour("muted")} } .ground, .sign { stroke: ${colour("canvas")} }`,
    `.badge.repeated .ground { fill: ${colour("card")} } .badge.repeated path { stroke: ${colour("component")}; stroke-width: 1.2 }`,
    `.badge.cycle .ground { fill: ${colour("error")} }`,
    ...(["warning", "error"] as const).map(
      (level) => `.node.${level} .body { stroke: ${colour(level)} } .badge.${level} .ground { fill: ${colour(level)} }`,
    ),
  ].join("\n");
}
