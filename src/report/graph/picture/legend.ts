import type { EdgeRole, GraphNode, NodeKind } from "../../../queries/graph/graph.ts";
import { KIND_NAMES, ROLE_NAMES, TRAIT_NAMES } from "../vocabulary.ts";
import type { Size } from "./geometry.ts";
import { edgeClasses } from "./paint.ts";
import type { Picture } from "./picture.ts";
import { type Badge, badge, badgesOf, bodyOf, HEAD_LENGTH, headOf, path, translated } from "./shapes.ts";

export interface LegendEntry {
  readonly name: string;
  /** SVG, of the size `SAMPLE`. */
  readonly sample: string;
}

export const SAMPLE: Size = { width: 34, height: 22 };

const BADGE_NAMES: Readonly<Record<Badge, string>> = {
  error: "error",
  warning: "warning",
  hint: "hint",
  cycle: TRAIT_NAMES.cycle,
  unresolved: TRAIT_NAMES.unresolved,
  repeated: "drawn more than once",
};

export function nodeSample(node: Pick<GraphNode, "kind" | "traits">): string {
  return translated({ x: 3, y: 5 }, bodyOf(node, { width: 26, height: 15 }), `class="node ${node.kind}"`);
}

export function badgeSample(name: Badge): string {
  return badge(name, { x: SAMPLE.width / 2, y: 12 });
}

function edgeSample(role: EdgeRole): string {
  const tip = { x: SAMPLE.width - 2, y: 12 };
  return `<g class="${edgeClasses({ role })}">${path("line", `M1 12H${tip.x - HEAD_LENGTH}`)}${headOf(role, tip, 1)}</g>`;
}

function entries<Key extends string>(
  names: Readonly<Record<Key, string>>,
  used: readonly Key[],
  sample: (key: Key) => string,
): LegendEntry[] {
  return (Object.keys(names) as Key[])
    .filter((key) => used.includes(key))
    .map((key) => ({ name: names[key], sample: sample(key) }));
}

/** Only what the picture shows. */
export function legendOf({ bundles, figures }: Picture): LegendEntry[] {
  const nodes = figures.map(({ node }) => node);
  const hasPattern = nodes.some(({ traits }) => traits.includes("pattern"));
  const hasRepeats = new Set(figures.map(({ node }) => node)).size < figures.length;
  return [
    ...entries(
      KIND_NAMES,
      nodes.map(({ kind }) => kind),
      (kind: NodeKind) => nodeSample({ kind, traits: [] }),
    ),
    ...(hasPattern
      ? [{ name: TRAIT_NAMES.pattern, sample: nodeSample({ kind: "component", traits: ["pattern"] }) }]
      : []),
    ...entries(
      ROLE_NAMES,
      bundles.map(({ edges }) => edges[0].role),
      edgeSample,
    ),
    ...entries(BADGE_NAMES, [...nodes.flatMap(badgesOf), ...(hasRepeats ? ["repeated" as const] : [])], badgeSample),
  ];
}
