import { type Collapse, collapseGraph, COLLAPSES } from "../../../queries/graph/collapse.ts";
import { around, focusOn } from "../../../queries/graph/filter.ts";
import { DIRECTIONS, Flow, type Point } from "../../../queries/graph/flow.ts";
import { countCallbacks } from "../../../queries/graph/graph.ts";
import {
  callbackGroups,
  type Drawing,
  type Group,
  type GroupBy,
  GROUPINGS,
  overlappingGroups,
} from "../../../queries/graph/groups.ts";
import { wordsOfKey } from "../../../queries/graph/keys.ts";
import type { ViewerApp, ViewerData } from "./data.ts";

/** What is on screen. It is kept in the address, so that Back works and a view can be linked to. */
export interface View {
  readonly app: ViewerApp;
  readonly scope: "overview" | "all" | "group" | "focus";
  /** The group's label, or the key of the node in focus. */
  readonly target: string;
  readonly depth: number;
  readonly groupBy: GroupBy;
  readonly collapse: Collapse | undefined;
  /** What the panel shows: a selection, the findings or nothing. */
  readonly panel: Point | "findings" | undefined;
}

export interface Scene {
  readonly drawing: Drawing;
  /** Of the whole app, at the view's level of detail. */
  readonly flow: Flow;
}

const MAX_CALLBACKS_AT_FIRST = 30;

export function isLarge({ graph }: ViewerApp): boolean {
  return countCallbacks(graph) > MAX_CALLBACKS_AT_FIRST;
}

export function selectionOf({ panel }: View): Point | undefined {
  return panel === "findings" ? undefined : panel;
}

export function firstView({ collapse }: ViewerData, app: ViewerApp): View {
  const scope = isLarge(app) && collapse === undefined ? "overview" : "all";
  return { app, scope, target: "", depth: 1, groupBy: app.groupBy, collapse, panel: undefined };
}

export function addressOf(view: View): string {
  const { app, scope, target, depth, groupBy, collapse, panel } = view;
  const { key: select, port: property } = selectionOf(view) ?? {};
  const list = panel === "findings" ? panel : undefined;
  const fields = { app: app.name, scope, target, depth: String(depth), groupBy, collapse, select, property, list };
  const given = Object.entries(fields).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return `#${new URLSearchParams(given).toString()}`;
}

export function showSamePicture(a: View, b: View): boolean {
  return addressOf({ ...a, panel: undefined }) === addressOf({ ...b, panel: undefined });
}

function groupIn({ app, groupBy, target }: View): Group | undefined {
  const groups = [...overlappingGroups(app.graph, groupBy), ...callbackGroups(app.graph, groupBy)];
  return groups.find(({ label }) => label === target);
}

/** What an address names that the page does not have, since it was written again or the link is to another. */
function missingFrom(view: View): string | undefined {
  if (view.scope === "group" && !groupIn(view)) return view.target;
  const keys = [view.scope === "focus" ? view.target : undefined, selectionOf(view)?.key].filter(
    (key) => key !== undefined,
  );
  const { nodes } = keys.length > 0 ? collapseGraph(view.app.graph, view.collapse) : { nodes: [] };
  const key = keys.find((each) => !nodes.some((node) => node.key === each));
  return key === undefined ? undefined : wordsOfKey(key).join("_") || key;
}

export function viewAt(data: ViewerData, address: string): { readonly view: View; readonly missing?: string } {
  const fields = new URLSearchParams(address.slice(1));
  const appName = fields.get("app") ?? undefined;
  const named = data.apps.find(({ name }) => name === appName);
  const app = named ?? data.apps[0];
  if (!app) throw new Error("the page holds no app");
  const first = firstView(data, app);
  if (!named && data.apps.length > 1) return { view: first, missing: appName };
  const oneOf = <Value>(name: string, values: readonly Value[]): Value | undefined =>
    values.find((value) => value === fields.get(name));
  const scope = oneOf("scope", ["overview", "all", "group", "focus"] as const);
  if (!scope) return { view: first };
  const key = fields.get("select");
  const view = {
    app,
    scope,
    target: fields.get("target") ?? "",
    depth: Number(fields.get("depth")) || first.depth,
    groupBy: oneOf("groupBy", GROUPINGS) ?? first.groupBy,
    collapse: oneOf("collapse", COLLAPSES),
    panel: key ? { key, port: fields.get("property") ?? undefined } : oneOf("list", ["findings"] as const),
  };
  const missing = missingFrom(view);
  return missing === undefined ? { view } : { view: first, missing };
}

export function sceneOf(view: View): Scene {
  const { app, scope, target, depth, groupBy, collapse } = view;
  const whole = collapseGraph(app.graph, collapse);
  const flow = new Flow(whole);
  if (scope === "focus") {
    const graph = focusOn(whole, [{ key: target }], DIRECTIONS, depth, flow);
    return { flow, drawing: { title: app.title, graph, groupBy } };
  }
  const group = scope === "group" && groupIn(view);
  if (!group) return { flow, drawing: { title: app.title, graph: whole, groupBy } };
  const inner = groupBy === "page" ? "file" : groupBy;
  return { flow, drawing: { title: `${app.title}: ${target}`, graph: around(flow, group.nodes), groupBy: inner } };
}
