import { groupsByKey } from "../../../base/grouping.ts";
import { counted } from "../../../base/plural.ts";
import { collapseToGroups } from "../../../queries/graph/collapse.ts";
import { Flow, type Point } from "../../../queries/graph/flow.ts";
import { type GraphNode, isCallback, isComponent, worstSeverity } from "../../../queries/graph/graph.ts";
import { type Group, type GroupBy, groupKey, overlappingGroups, pageLabel } from "../../../queries/graph/groups.ts";
import { badgeSample } from "../picture/legend.ts";
import { badgesOf } from "../picture/shapes.ts";
import { KIND_NAMES } from "../vocabulary.ts";
import type { ViewerApp } from "./data.ts";
import { type Child, element, icon, nodeName } from "./dom.ts";

export interface OverviewListener {
  addressOfGroup(label: string): string;
  reveal(point: Point): void;
}

const MAX_DOTS = 120;
const MAX_NAMES = 12;
const MAX_HUBS = 8;
const MIN_HUB_USES = 4;

function folderOf(label: string): string {
  return label.slice(0, label.lastIndexOf("/") + 1);
}

function breakable(name: string): Child[] {
  return name.split(/(?<=[_/])/).flatMap((piece) => [piece, element("wbr", {})]);
}

function dot(node: GraphNode): HTMLElement {
  return element("i", { className: `dot ${node.kind} ${worstSeverity(node.findings) ?? ""}`, title: node.label });
}

function card({ label, nodes }: Group, name: string, summary: GraphNode, flow: Flow, href: string): HTMLElement {
  const [firedBy, fires] = [flow.edgesOf(summary.key, "upstream"), flow.edgesOf(summary.key, "downstream")];
  const links = [firedBy.length > 0 && `${firedBy.length} in`, fires.length > 0 && `${fires.length} out`].filter(
    Boolean,
  );
  const shared = label.startsWith(pageLabel("")) ? nodes.filter(({ pages }) => pages.length > 1).length : 0;
  const title = `Fired by ${counted(firedBy.length, "other group")}; fires ${fires.length}`;
  return element(
    "a",
    { className: "card", href, id: summary.key, title: label },
    element(
      "h3",
      {},
      element("code", {}, ...breakable(name)),
      ...badgesOf(summary).map((each) => icon(badgeSample(each))),
    ),
    element(
      "p",
      { className: "names" },
      ...breakable([...new Set(nodes.map((node) => node.label))].slice(0, MAX_NAMES).join(", ")),
    ),
    element("p", { className: "dots" }, ...nodes.slice(0, MAX_DOTS).map(dot), nodes.length > MAX_DOTS && "…"),
    element(
      "p",
      { className: "counts" },
      element("span", {}, summary.detail, shared > 0 && `, ${shared} shared`),
      element("span", { title }, links.join(" · ")),
    ),
  );
}

/** While a card has the pointer or the focus, those that fire it and those that it fires say so. */
function markNeighbours(cards: readonly HTMLElement[], flow: Flow): void {
  function mark(key: string): void {
    const before = new Set(flow.edgesOf(key, "upstream").map(({ from }) => from));
    const after = new Set(flow.edgesOf(key, "downstream").map(({ to }) => to));
    for (const { id, dataset } of cards)
      dataset.relation = [before.has(id) && "upstream", after.has(id) && "downstream"].filter(Boolean).join(" · ");
  }
  for (const each of cards) {
    each.onpointerenter = each.onfocus = () => mark(each.id);
    each.onpointerleave = each.onblur = () => mark("");
  }
}

function census({ graph }: ViewerApp): HTMLElement {
  const byKind = groupsByKey(graph.nodes, ({ kind }) => kind as string);
  const figures = Object.entries(KIND_NAMES).map(([kind, name]) => {
    const count = byKind.get(kind)?.length ?? 0;
    const legend = [element("i", { className: `dot ${kind}` }), counted(count, name).replace(/^\S+ /, "")];
    return count > 0 && element("p", {}, element("strong", {}, String(count)), element("span", {}, ...legend));
  });
  return element("div", { className: "census" }, ...figures);
}

function hubs({ graph }: ViewerApp, listener: OverviewListener): Child[] {
  const flow = new Flow(graph);
  const uses = graph.nodes.filter(isComponent).map((node) => ({
    node,
    readers: new Set(
      flow
        .edgesOf(node.key, "downstream")
        .filter(({ role }) => role !== "match" && role !== "render")
        .map(({ to }) => to),
    ).size,
    writers: new Set(
      flow
        .edgesOf(node.key, "upstream")
        .filter(({ role }) => role === "output")
        .map(({ from }) => from),
    ).size,
  }));
  const busiest = uses
    .filter(({ readers, writers }) => readers + writers >= MIN_HUB_USES)
    .sort((a, b) => b.readers + b.writers - a.readers - a.writers)
    .slice(0, MAX_HUBS);
  const links = busiest.map(({ node, readers, writers }) =>
    element(
      "button",
      { className: "link", onclick: () => listener.reveal({ key: node.key }) },
      ...nodeName(node, `${counted(writers, "writer")}, ${counted(readers, "reader")}`),
    ),
  );
  return links.length > 0
    ? [element("h2", {}, "Most used components"), element("div", { className: "cards" }, ...links)]
    : [];
}

function emptyPages({ graph, pages }: ViewerApp): Child[] {
  const used = new Set(graph.nodes.filter(isCallback).flatMap((node) => node.pages));
  const cards = pages
    .filter(({ name }) => !used.has(name))
    .map(({ name, place }) =>
      element(
        "div",
        { className: "card empty" },
        element("h3", {}, element("code", {}, ...breakable(pageLabel(name)))),
        element("p", { className: "names" }, ...breakable(place)),
        element("p", { className: "counts" }, element("span", {}, counted(0, "callback"))),
      ),
    );
  return cards.length > 0
    ? [element("h2", {}, "Pages without callbacks"), element("div", { className: "cards" }, ...cards)]
    : [];
}

/** A card for each page or file, with a dot for each of its callbacks. */
export function showOverview(app: ViewerApp, groupBy: GroupBy, listener: OverviewListener): HTMLElement {
  const groups = overlappingGroups(app.graph, groupBy);
  const flow = new Flow(collapseToGroups(app.graph, groups));
  const cards = groups.flatMap((group) => {
    const folder = groupBy === "file" ? folderOf(group.label) : "";
    const summary = flow.nodes.get(groupKey(group.label));
    const href = listener.addressOfGroup(group.label);
    return summary ? [{ folder, card: card(group, group.label.slice(folder.length), summary, flow, href) }] : [];
  });
  markNeighbours(
    cards.map((each) => each.card),
    flow,
  );
  const sections = [...groupsByKey(cards, ({ folder }) => folder)].map(([folder, members]) => {
    const heading = folder !== "" && element("h4", { className: "path", title: folder }, element("bdi", {}, folder));
    const section = element(
      "section",
      {},
      heading,
      element("div", { className: "cards" }, ...members.map((each) => each.card)),
    );
    section.style.setProperty("--cards", String(members.length));
    return section;
  });
  return element(
    "div",
    {},
    census(app),
    ...hubs(app, listener),
    element("h2", {}, groupBy === "none" ? "Callbacks" : `Callbacks by ${groupBy}`),
    element("div", { className: "sections" }, ...sections),
    ...emptyPages(app),
  );
}
