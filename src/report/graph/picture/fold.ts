import { groupBy } from "../../../base/grouping.ts";
import { type GraphEdge, isCallback, isComponent } from "../../../queries/graph/graph.ts";
import type { Group } from "../../../queries/graph/groups.ts";
import { type Copy, type Diagram, type Link, linksByCopy, otherEnd } from "./diagram.ts";
import { type Block, foldedBlock, measure } from "./measure.ts";

/** One line in the picture. It stands for several edges where it ends at folded components. */
export interface Bundle {
  readonly edges: readonly [GraphEdge, ...GraphEdge[]];
  readonly from: Block;
  readonly to: Block;
  /** Indexes into the ports of the blocks; -1 for the head. */
  readonly fromPort: number;
  readonly toPort: number;
}

/** What Graphviz lays out in one run. */
export interface Part {
  readonly blocks: readonly Block[];
  readonly bundles: readonly Bundle[];
  readonly frames: readonly { readonly label: string; readonly blocks: readonly Block[] }[];
}

function portAt({ edge, from }: Link, end: Copy): string | undefined {
  return from === end ? edge.fromPort : edge.toPort;
}

/** Which callbacks use a component and how, if that is the same for all its properties and nothing marks it out. */
function wiringOf(copy: Copy, links: readonly Link[], indexes: ReadonlyMap<Copy, number>): string | undefined {
  const isPlain = (link: Link): boolean => !link.edge.inCycle && isCallback(otherEnd(link, copy).node);
  if (!isComponent(copy.node) || copy.node.findings.length > 0 || !links.every(isPlain)) return undefined;
  const wirings = groupBy(links, (link) => portAt(link, copy)).map((own) =>
    own
      .map((link) => `${link.edge.role} ${indexes.get(otherEnd(link, copy))}`)
      .sort()
      .join(),
  );
  return new Set(wirings).size === 1 ? wirings[0] : undefined;
}

/** Folds `least` or more components that the same callbacks use in the same way into a block, which one line serves. */
export function fold({ copies, links }: Diagram, least: number, frames: readonly Group[] = []): Part {
  const linksAt = linksByCopy(links);
  const indexes = new Map(copies.map((copy, index) => [copy, index]));
  const frameOf = new Map(frames.flatMap(({ label, nodes }) => nodes.map((node) => [node, label] as const)));
  const portsOf = (copy: Copy): string[] =>
    [...new Set(linksAt.get(copy)?.flatMap((link) => portAt(link, copy) ?? []))].sort();
  const alike = groupBy(copies, (copy) => {
    const wiring = wiringOf(copy, linksAt.get(copy) ?? [], indexes);
    return wiring === undefined ? copy : `${wiring} ${frameOf.get(copy.node)}`;
  });
  const blockOf = new Map(
    alike.flatMap((members) => {
      const rows = members.map((copy) => ({ node: copy.node, ports: portsOf(copy) }));
      const shared = members.length >= least ? foldedBlock(rows) : undefined;
      return members.map((copy) => [copy, shared ?? measure(copy.node, portsOf(copy))] as const);
    }),
  );
  const blocks = [...new Set(copies.flatMap((copy) => blockOf.get(copy) ?? []))];
  const numbers = new Map(blocks.map((block, index) => [block, index]));
  const lines = links.flatMap(({ edge, ...ends }) => {
    const [from, to] = [blockOf.get(ends.from), blockOf.get(ends.to)];
    if (!from || !to) return [];
    return {
      edge,
      from,
      to,
      fromPort: from.ports.indexOf(edge.fromPort ?? ""),
      toPort: to.ports.indexOf(edge.toPort ?? ""),
    };
  });
  const bundles = groupBy(lines, ({ edge, from, to, fromPort, toPort }) =>
    [edge.role, numbers.get(from), fromPort, numbers.get(to), toPort].join(),
  ).map(([{ edge, ...ends }, ...others]): Bundle => ({ ...ends, edges: [edge, ...others.map((each) => each.edge)] }));
  const framed = frames.map(({ label }) => ({
    label,
    blocks: blocks.filter(({ figures }) => figures.some(({ node }) => frameOf.get(node) === label)),
  }));
  return { blocks, bundles, frames: framed };
}
