import { groupsByKey } from "../../base/grouping.ts";
import {
  drawnEdges,
  type EdgeRole,
  type GraphEdge,
  type GraphNode,
  type NodeKind,
  worstSeverity,
} from "../../queries/graph/graph.ts";
import { type Drawing, framesOf, groupKey } from "../../queries/graph/groups.ts";
import { LIGHT } from "./palette.ts";
import { visible } from "./text.ts";
import { edgeLabel, remarksOn } from "./vocabulary.ts";

const BRACKETS: Readonly<Record<NodeKind, readonly [string, string]>> = {
  component: ["[", "]"],
  store: ["[(", ")]"],
  server: ["([", "])"],
  clientside: ["{{", "}}"],
  emitter: [">", "]"],
  action: ["[/", "/]"],
  handler: ["[[", "]]"],
  group: ["(", ")"],
};

export const ARROWS: Readonly<Record<EdgeRole, string>> = {
  input: "-->",
  state: "-.-o",
  output: "==>",
  event: "-.->",
  match: "-.-",
  render: "-.->",
  trigger: "-->",
};

const MARKS = {
  unresolved: "stroke-dasharray:5 4,font-style:italic",
  warning: `stroke:${LIGHT.warning},stroke-width:3px`,
  error: `stroke:${LIGHT.error},stroke-width:3px`,
};

/**
 * Inside quotes Mermaid still reads HTML, Markdown, maths, icons (`fa:fa-x`), comments and `direction TB`, and it
 * mangles an entity that follows a colon without a space.
 */
const SPECIAL =
  /["#$%&*<>\\`~[\]@;\u2060]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?! |\d+$)|(?<=direction)\s|^[-+\s]|(?<=^\d+)[.)]/gu;

/** These it finds even when they are written as entities, so an invisible word joiner splits them. */
const STUBBORN = /\\(?=n)|\$(?=\$)|:(?=fa-)/g;

export function quoted(...lines: string[]): string {
  const escaped = lines.filter(Boolean).map((line) =>
    visible(line)
      .replace(STUBBORN, "$&\u2060")
      .replace(SPECIAL, (char) => `#${char.charCodeAt(0)};`),
  );
  return `"${escaped.join("<br>") || " "}"`;
}

export function shaped(key: string, kind: NodeKind, lines: readonly string[]): string {
  const [open, close] = BRACKETS[kind];
  return `${key}${open}${quoted(...lines)}${close}`;
}

function nodeLine(node: GraphNode): string {
  return shaped(node.key, node.kind, [node.label, node.detail, ...remarksOn(node)]);
}

function edgeLine(edge: GraphEdge): string {
  const ports = [...new Set([edge.fromPort, edge.toPort])].filter((port) => port !== undefined);
  const label = edgeLabel(edge, ports.join(" → "));
  return `${edge.from} ${ARROWS[edge.role]}${label ? `|${quoted(label)}|` : ""} ${edge.to}`;
}

function classLines(name: string, style: string, nodes: readonly GraphNode[]): string[] {
  return nodes.length > 0
    ? [`classDef ${name} ${style}`, `class ${nodes.map(({ key }) => key).join(",")} ${name}`]
    : [];
}

function styleLines(nodes: readonly GraphNode[], edges: readonly GraphEdge[]): string[] {
  const looping = edges.flatMap((edge, index) => (edge.inCycle ? [index] : []));
  const marked = (mark: string): GraphNode[] =>
    nodes.filter(({ traits, findings }) => [...traits, worstSeverity(findings)].some((each) => each === mark));
  return [
    ...[...groupsByKey(nodes, ({ kind }) => kind)].flatMap(([kind, members]) =>
      classLines(kind, `fill:${LIGHT[`${kind}-fill`]},stroke:${LIGHT[kind]},color:${LIGHT.ink}`, members),
    ),
    ...Object.entries(MARKS).flatMap(([mark, style]) => classLines(mark, style, marked(mark))),
    ...(looping.length > 0 ? [`linkStyle ${looping.join(",")} stroke:${LIGHT.error}`] : []),
  ];
}

export function formatMermaid({ graph, groupBy }: Drawing): string {
  const frames = framesOf(graph, groupBy);
  const framed = new Set(frames.flatMap(({ nodes }) => nodes));
  const edges = drawnEdges(graph);
  const lines = [
    ...frames.flatMap(({ label, nodes }) => [
      `subgraph ${groupKey(label)}[${quoted(label)}]`,
      ...nodes.map((node) => `  ${nodeLine(node)}`),
      "end",
      `style ${groupKey(label)} fill:none,stroke:${LIGHT.component}`,
    ]),
    ...graph.nodes.filter((node) => !framed.has(node)).map(nodeLine),
    ...edges.map(edgeLine),
    ...styleLines(graph.nodes, edges),
  ];
  return `${["flowchart LR", ...lines].join("\n  ")}\n`;
}

/** Mermaid's default limits, which a diagram cannot raise for itself. */
export function exceedsMermaidLimits({ graph }: Drawing, text: string): boolean {
  return drawnEdges(graph).length > 500 || text.length > 50_000;
}
