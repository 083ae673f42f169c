import type { Viz } from "@viz-js/viz";
import { groupBy, groupsByKey } from "../../../base/grouping.ts";
import { postorder, stronglyConnected } from "../../../queries/graph/order.ts";
import { cellsOf, visible } from "../text.ts";
import type { Bundle, Part } from "./fold.ts";
import type { Box, Position, Size } from "./geometry.ts";
import { type Block, caption, CELL, PORT_HEIGHT } from "./measure.ts";
import { type Route, routeOf, smoothed } from "./route.ts";

export interface Layout extends Size {
  readonly blocks: readonly (Box & { readonly block: Block })[];
  readonly routes: readonly Route[];
  readonly frames: readonly (Box & { readonly label: string })[];
}

interface GraphvizOutput {
  readonly bb: string;
  readonly objects?: readonly { readonly name: string; readonly bb?: string; readonly pos?: string }[];
  readonly edges?: readonly { readonly id: string; readonly pos?: string }[];
}

function isState({ edges }: Bundle): boolean {
  return edges[0].role === "state";
}

/**
 * The lines that must run from right to left, since they close a loop. Left to itself Graphviz leads them around
 * both nodes; a State of a callback's own Output is the common case, and is better drawn straight back.
 */
function leftwardBundles({ blocks, bundles }: Part): Set<Bundle> {
  const [leaving, entering] = [groupsByKey(bundles, ({ from }) => from), groupsByKey(bundles, ({ to }) => to)];
  const loops = stronglyConnected(
    blocks,
    (block) => leaving.get(block)?.map(({ to }) => to) ?? [],
    (block) => entering.get(block)?.map(({ from }) => from) ?? [],
  );
  const loopOf = new Map(loops.flatMap((loop) => loop.map((block) => [block, loop] as const)));
  const isInLoop = ({ from, to }: Bundle): boolean => loopOf.get(from) === loopOf.get(to);
  const fired = (block: Block): Block[] =>
    (leaving.get(block) ?? []).filter((bundle) => isInLoop(bundle) && !isState(bundle)).map(({ to }) => to);
  const surplus = (block: Block): number => fired(block).length - (entering.get(block) ?? []).filter(isInLoop).length;
  const roots = blocks.toSorted((a, b) => surplus(b) - surplus(a));
  const finished = new Map(postorder(roots, fired).map((block, index) => [block, index]));
  return new Set(
    bundles.filter((bundle) => isInLoop(bundle) && (finished.get(bundle.from) ?? 0) < (finished.get(bundle.to) ?? 0)),
  );
}

function blank(width: number, height: number, port = ""): string {
  return `<tr><td ${port && `port="${port}" `}fixedsize="true" width="${width}" height="${height}"></td></tr>`;
}

function table(rows: readonly string[]): string {
  return `<<table border="0" cellspacing="0" cellpadding="0">${rows.join("")}</table>>`;
}

/** Graphviz sees only sizes and numbers, never the user's text. */
function declare({ width, height, ports, portsTop }: Block, number: number): string {
  const rest = height - portsTop - ports.length * PORT_HEIGHT;
  const rows = [
    blank(width, portsTop, "head"),
    ...ports.map((_, index) => blank(width, PORT_HEIGHT, `p${index}`)),
    ...(rest > 0 ? [blank(width, rest)] : []),
  ];
  return `n${number} [label=${table(rows)}]`;
}

function sourceOf({ blocks, bundles, frames }: Part, leftward: ReadonlySet<Bundle>): string {
  const names = new Map(blocks.map((block, index) => [block, `n${index}`]));
  const end = (block: Block, port: number): string => `${names.get(block)}:${port < 0 ? "head" : `p${port}`}`;
  const edges = bundles.map((bundle, index) => {
    const ends = [end(bundle.from, bundle.fromPort), end(bundle.to, bundle.toPort)];
    const [left, right] = leftward.has(bundle) ? ends.reverse() : ends;
    return `${left}:e -> ${right}:w [id=${index} weight=${isState(bundle) ? 1 : 2}]`;
  });
  const clusters = frames.map((frame, index) => {
    const title = table([blank(Math.ceil(cellsOf(visible(caption(frame.label))) * CELL.label), 12)]);
    const members = frame.blocks.map((block) => names.get(block)).join(" ");
    return `subgraph cluster${index} { margin=14 label=${title} ${members} }`;
  });
  // The more lines meet at one block, the more room they need to bend in.
  const fans = groupBy(
    bundles.flatMap(({ from, to }) => [from, to]),
    (block) => block,
  );
  const ranksep = Math.min(1.2, 0.35 + 0.045 * Math.max(0, ...fans.map((fan) => fan.length)));
  return `digraph { rankdir=LR newrank=true nodesep=0.2 ranksep=${ranksep} nslimit=20 node [shape=plain] edge [dir=none]
    ${[...blocks.map(declare), ...clusters, ...edges].join("\n")} }`;
}

function numbers(text = ""): number[] {
  return text.split(",").map(Number);
}

export function layOut(viz: Viz, part: Part): Layout {
  const leftward = leftwardBundles(part);
  const output = JSON.parse(viz.renderString(sourceOf(part, leftward), { format: "json0" })) as GraphvizOutput;
  const [, , width = 0, height = 0] = numbers(output.bb);
  const objects = new Map(output.objects?.map((object) => [object.name, object]));
  const splines = new Map(output.edges?.map(({ id, pos }) => [Number(id), pos]));
  const triggered = new Set(
    part.bundles.filter((bundle) => !isState(bundle) && !leftward.has(bundle)).map(({ to }) => to),
  );
  const pointAt = (text: string | undefined): Position => {
    const [x = 0, y = 0] = numbers(text);
    return { x, y: height - y };
  };
  const placed = part.blocks.map((block, index) => {
    const { x, y } = pointAt(objects.get(`n${index}`)?.pos);
    return { block, x: x - block.width / 2, y: y - block.height / 2, width: block.width, height: block.height };
  });
  return {
    width,
    height,
    blocks: placed,
    routes: part.bundles.map((bundle, index) => {
      const spline = smoothed(splines.get(index)?.split(" ").map(pointAt) ?? [], placed);
      return routeOf(bundle, spline, leftward.has(bundle), triggered.has(bundle.to));
    }),
    frames: part.frames.map(({ label }, index) => {
      const [left = 0, bottom = 0, right = 0, top = 0] = numbers(objects.get(`cluster${index}`)?.bb);
      return { label, x: left, y: height - top, width: right - left, height: top - bottom };
    }),
  };
}
