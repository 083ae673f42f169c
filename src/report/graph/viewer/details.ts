import { groupsByKey } from "../../../base/grouping.ts";
import { type Direction, DIRECTIONS, type Flow, type Point } from "../../../queries/graph/flow.ts";
import { type EdgeRole, type GraphNode, isCallback } from "../../../queries/graph/graph.ts";
import { KIND_NAMES, TRAIT_NAMES } from "../vocabulary.ts";
import type { Excerpt, ViewerApp } from "./data.ts";
import { type Child, element, nodeLink, prose } from "./dom.ts";
import { showFinding } from "./findings.ts";
import type { Selected } from "./selected.ts";
import { showSource } from "./source.ts";

export interface DetailsListener {
  reveal(point: Point): void;
  open(key: string): void;
}

const HEADINGS: Readonly<Record<EdgeRole, Readonly<Record<Direction, string>>>> = {
  input: { upstream: "Inputs", downstream: "Input of" },
  state: { upstream: "States", downstream: "State of" },
  output: { upstream: "Written by", downstream: "Outputs" },
  event: { upstream: "Sent by", downstream: "Sends to" },
  match: { upstream: "Changes with", downstream: "Also changes" },
  render: { upstream: "Fired by a render of", downstream: "Renders, and so fires" },
  trigger: { upstream: "Fired by", downstream: "Fires" },
};

/** Longer lists start folded. */
const MAX_OPEN_ROWS = 8;

function link(node: GraphNode, listener: DetailsListener, remark?: string): HTMLElement {
  return nodeLink(node, () => listener.reveal({ key: node.key }), remark);
}

function section(heading: string, rows: readonly HTMLElement[]): Child {
  const summary = element("summary", {}, heading, element("small", {}, String(rows.length)));
  return rows.length > 0 && element("details", { open: rows.length <= MAX_OPEN_ROWS }, summary, ...rows);
}

function wiring(flow: Flow, { key, port }: Point, listener: DetailsListener): Child[] {
  return DIRECTIONS.flatMap((direction) => {
    const isUp = direction === "upstream";
    const edges = flow.edgesOf(key, direction).filter((edge) => !port || port === (isUp ? edge.toPort : edge.fromPort));
    return [...groupsByKey(edges, ({ role }) => role)].map(([role, members]) => {
      const rows = members.flatMap(({ from, to, fromPort, toPort, via }) => {
        const other = flow.nodes.get(isUp ? from : to);
        return other ? [link(other, listener, via?.join(", ") ?? fromPort ?? toPort)] : [];
      });
      return section(HEADINGS[role][direction], rows);
    });
  });
}

function chains({ flow, point, upstream, downstream }: Selected, listener: DetailsListener): Child[] {
  const rows = (keys: readonly string[]): HTMLElement[] =>
    keys
      .flatMap((key) => (key !== point.key && flow.nodes.get(key)) || [])
      .filter(isCallback)
      .map((node) => link(node, listener));
  return [
    section("What can run next", rows([...downstream.nodes].filter((key) => !downstream.passive.has(key)))),
    section("What only reads", rows([...downstream.passive])),
    section("What can run before", rows([...upstream.nodes])),
  ];
}

export function nodeDetails(
  app: ViewerApp,
  excerpts: readonly Excerpt[],
  selected: Selected,
  listener: DetailsListener,
): Child[] {
  const { flow, point } = selected;
  const node = flow.nodes.get(point.key);
  if (!node) return [];
  const notes = app.notes[node.key];
  const excerpt = excerpts[notes?.excerpt ?? -1];
  const findings = node.findings.flatMap(({ index }) => app.findings[index] ?? []);
  const marked = findings.flatMap(({ places }) => places);
  const tags = [
    KIND_NAMES[node.kind],
    ...(node.kind === "component" || node.place === undefined ? [node.detail] : []),
    node.qualifier,
    ...node.traits.map((trait) => TRAIT_NAMES[trait]),
    ...node.pages.map((page) => `page ${page}`),
  ];
  const action = node.kind === "group" ? "Open this group" : "Show only its neighbourhood";
  return [
    element("h2", {}, point.port ? `${node.label}.${point.port}` : node.label),
    node.place && element("code", { className: "place" }, node.place),
    element("p", { className: "tags" }, ...tags.map((tag) => tag && element("span", {}, tag))),
    element("button", { onclick: () => listener.open(node.key) }, action),
    ...findings.map((finding) => showFinding(finding, excerpts)),
    ...(notes?.unknowns ?? []).map((reason) =>
      element("p", { className: "unknown" }, ...prose(`Not fully known: ${reason}.`)),
    ),
    ...wiring(flow, point, listener),
    ...chains(selected, listener),
    excerpt && element("details", { open: true }, element("summary", {}, "Source"), showSource(excerpt, marked)),
  ];
}
