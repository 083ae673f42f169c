import { type Direction, DIRECTIONS, type Flow, type Point } from "../../../queries/graph/flow.ts";
import { type EdgeRole, type GraphFinding, type GraphNode, isCallback } from "../../../queries/graph/graph.ts";
import { groupsByKey } from "../../../base/grouping.ts";
import { badgeSample } from "../picture/legend.ts";
import { KIND_NAMES, TRAIT_NAMES } from "../vocabulary.ts";
import type { Excerpt, ViewerApp } from "./data.ts";
import { type Child, element, icon, nodeName } from "./dom.ts";
import { showSource } from "./source.ts";

export interface PanelListener {
  reveal(key: string): void;
  open(key: string): void;
}

const HEADINGS: Readonly<Record<EdgeRole, Readonly<Record<Direction, string>>>> = {
  input: { upstream: "Inputs", downstream: "Input of" },
  state: { upstream: "States", downstream: "State of" },
  output: { upstream: "Written by", downstream: "Outputs" },
  event: { upstream: "Sent by", downstream: "Sends to" },
  match: { upstream: "Changes with", downstream: "Also changes" },
  trigger: { upstream: "Fired by", downstream: "Fires" },
};

/** Longer lists start folded. */
const MAX_OPEN_ROWS = 8;

function prose(text: string): Child[] {
  return text.split("`").map((piece, index) => (index % 2 ? element("code", {}, piece) : piece));
}

function showFinding(
  { severity, rule, message, consequence, help, place }: GraphFinding,
  ...more: Child[]
): HTMLElement {
  return element(
    "article",
    { className: `finding ${severity}` },
    element("h4", {}, icon(badgeSample(severity)), `${severity}: ${rule}`),
    element("p", {}, ...prose(message)),
    element("p", { className: "quiet" }, ...prose(consequence), " ", ...prose(help)),
    element("code", { className: "place" }, place),
    ...more,
  );
}

function link(node: GraphNode, note: string, listener: PanelListener): HTMLElement {
  return element("button", { className: "link", onclick: () => listener.reveal(node.key) }, ...nodeName(node, note));
}

function section(heading: string, rows: readonly HTMLElement[], open = rows.length <= MAX_OPEN_ROWS): Child {
  const summary = element("summary", {}, heading, element("small", {}, String(rows.length)));
  return rows.length > 0 && element("details", { open }, summary, ...rows);
}

function wiring(flow: Flow, { key, port }: Point, listener: PanelListener): Child[] {
  return DIRECTIONS.flatMap((direction) => {
    const isUp = direction === "upstream";
    const edges = flow.edgesOf(key, direction).filter((edge) => !port || port === (isUp ? edge.toPort : edge.fromPort));
    return [...groupsByKey(edges, ({ role }) => role)].map(([role, members]) => {
      const rows = members.flatMap(({ from, to, fromPort, toPort, via }) => {
        const other = flow.nodes.get(isUp ? from : to);
        return other ? [link(other, via?.join(", ") ?? fromPort ?? toPort ?? "", listener)] : [];
      });
      return section(HEADINGS[role][direction], rows);
    });
  });
}

function chain(flow: Flow, point: Point, direction: Direction, listener: PanelListener): Child {
  const others = [...flow.reach([point], direction).nodes].flatMap(
    (key) => (key !== point.key && flow.nodes.get(key)) || [],
  );
  const rows = others.filter(isCallback).map((node) => link(node, node.detail, listener));
  return section(`Callbacks ${direction}`, rows, false);
}

export function nodeDetails(
  app: ViewerApp,
  excerpts: readonly Excerpt[],
  flow: Flow,
  point: Point,
  listener: PanelListener,
): Child[] {
  const node = flow.nodes.get(point.key);
  if (!node) return [];
  const notes = app.notes[node.key];
  const excerpt = excerpts[notes?.excerpt ?? -1];
  const tags = [
    KIND_NAMES[node.kind],
    ...(node.kind === "component" || node.place === undefined ? [node.detail] : []),
    ...node.traits.map((trait) => TRAIT_NAMES[trait]),
    ...node.pages.map((page) => `page ${page}`),
  ];
  const action = node.kind === "group" ? "Open this group" : "Show only its neighbourhood";
  return [
    element("h2", {}, point.port ? `${node.label}.${point.port}` : node.label),
    node.place && element("code", { className: "place" }, node.place),
    element("p", { className: "tags" }, ...tags.map((tag) => tag && element("span", {}, tag))),
    element("button", { onclick: () => listener.open(node.key) }, action),
    ...node.findings.map((finding) => showFinding(finding)),
    ...(notes?.unknowns ?? []).map((reason) =>
      element("p", { className: "unknown" }, ...prose(`Not fully known: ${reason}.`)),
    ),
    ...wiring(flow, point, listener),
    ...DIRECTIONS.map((direction) => chain(flow, point, direction, listener)),
    excerpt && element("details", { open: true }, element("summary", {}, "Source"), showSource(excerpt)),
  ];
}

export function findingList({ graph, findings }: ViewerApp, listener: PanelListener): Child[] {
  const keyOf = ({ rule, place, message }: GraphFinding): string => `${rule} ${place} ${message}`;
  const marks = graph.nodes.flatMap((node) => node.findings.map((finding) => ({ node, finding })));
  const marked = groupsByKey(marks, ({ finding }) => keyOf(finding));
  const links = (finding: GraphFinding): Child[] =>
    (marked.get(keyOf(finding)) ?? []).slice(0, MAX_OPEN_ROWS).map(({ node }) => link(node, "", listener));
  return [element("h2", {}, "Findings"), ...findings.map((finding) => showFinding(finding, ...links(finding)))];
}
