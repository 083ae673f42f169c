import { headOf, tailOf } from "../../queries/graph/flow.ts";
import {
  drawnEdges,
  type EdgeRole,
  type GraphEdge,
  type GraphNode,
  isComponent,
  type NodeKind,
  portsOf,
  worstSeverity,
} from "../../queries/graph/graph.ts";
import { type Drawing, framesOf, groupKey } from "../../queries/graph/groups.ts";
import { keyFor } from "../../queries/graph/keys.ts";
import { LIGHT } from "./palette.ts";
import { escapeMarkup, wrap } from "./text.ts";
import { edgeLabel, remarksOn } from "./vocabulary.ts";

const SHAPES: Readonly<Record<NodeKind, string>> = {
  component: "box",
  store: "cylinder",
  server: "box",
  clientside: "hexagon",
  emitter: "cds",
  action: "parallelogram",
  handler: "component",
  group: "folder",
};

const STROKES: Readonly<Record<EdgeRole, string>> = {
  input: "arrowhead=vee",
  state: "style=dashed arrowhead=odot",
  output: "penwidth=2",
  event: "style=dotted penwidth=2 arrowhead=vee",
  match: "style=dotted arrowhead=none",
  render: "style=dashed arrowhead=vee",
  trigger: "arrowhead=vee",
};

/** Graphviz expands `\N` and its like even in an HTML-like label, and rejects an empty element. */
function lines(text: string): string {
  const escaped = wrap(text, 48, 20).map((line) =>
    escapeMarkup(line).replaceAll("\\", "\\\\").replaceAll("]", "&#93;"),
  );
  return escaped.join("<br/>") || " ";
}

function portKey(port: string): string {
  return keyFor("p", port);
}

function nodeLine(node: GraphNode, ports: readonly string[]): string {
  const { kind, traits } = node;
  const severity = worstSeverity(node.findings);
  const small = (text: string, colour: string): string =>
    `<font point-size="9" color="${colour}">${lines(text)}</font>`;
  const rows = [
    `<td><b>${lines(node.label)}</b></td>`,
    ...(node.detail ? [`<td>${small(node.detail, LIGHT.muted)}</td>`] : []),
    ...remarksOn(node).map((remark) => `<td>${small(remark, LIGHT[severity ?? "muted"])}</td>`),
    ...ports.map((port) => `<td port="${portKey(port)}" border="1" sides="t">${lines(port)}</td>`),
  ];
  const style = ["filled", kind === "server" && "rounded", traits.includes("unresolved") && "dashed"].filter(Boolean);
  const attributes = [
    `shape=${kind === "component" && traits.includes("pattern") ? "box3d" : SHAPES[kind]}`,
    `style="${style.join(",")}" color="${LIGHT[severity ?? kind]}" fillcolor="${LIGHT[`${kind}-fill`]}"`,
    ...(severity ? ["penwidth=2.5"] : []),
    ...(isComponent(node) ? [kind === "component" && !traits.includes("pattern") ? "margin=0" : "margin=0.08"] : []),
    `label=<<table border="0" cellspacing="0" cellpadding="3">${rows.map((row) => `<tr>${row}</tr>`).join("")}</table>>`,
  ];
  return `${node.key} [${attributes.join(" ")}]`;
}

function edgeLine(edge: GraphEdge, writes: ReadonlySet<string>): string {
  const end = (key: string, port: string | undefined): string => (port === undefined ? key : `${key}:${portKey(port)}`);
  const label = edgeLabel(edge);
  const attributes = [
    STROKES[edge.role],
    // Graphviz would draw it right under the Output that runs the other way.
    ...(edge.role !== "output" && writes.has(`${edge.to} ${tailOf(edge)}`) ? ["headport=s"] : []),
    `color="${LIGHT[edge.inCycle ? "error" : edge.role]}"`,
    ...(label ? [`label=<${lines(label)}>`] : []),
  ];
  return `${end(edge.from, edge.fromPort)} -> ${end(edge.to, edge.toPort)} [${attributes.join(" ")}]`;
}

export function formatDot({ title, graph, groupBy }: Drawing): string {
  const ports = portsOf(graph);
  const declare = (node: GraphNode): string => nodeLine(node, ports.get(node.key) ?? []);
  const frames = framesOf(graph, groupBy);
  const framed = new Set(frames.flatMap(({ nodes }) => nodes));
  const writes = new Set(graph.edges.map((edge) => `${edge.from} ${headOf(edge)}`));
  const body = [
    `graph [rankdir=LR newrank=true ranksep=0.7 fontname=Helvetica labelloc=t labeljust=l label=<${lines(title)}>]`,
    "node [fontname=Helvetica fontsize=11]",
    "edge [fontname=Helvetica fontsize=9 arrowsize=0.8]",
    ...frames.flatMap(({ label, nodes }) => [
      `subgraph cluster_${groupKey(label)} {`,
      `  graph [label=<${lines(label)}> style="rounded,filled" color="${LIGHT.rule}" fillcolor="${LIGHT.frame}"]`,
      ...nodes.map((node) => `  ${declare(node)}`),
      "}",
    ]),
    ...graph.nodes.filter((node) => !framed.has(node)).map(declare),
    ...drawnEdges(graph).map((edge) => edgeLine(edge, writes)),
  ];
  return `${["digraph callbacks {", ...body].join("\n  ")}\n}\n`;
}
