import { type Collapse, collapseGraph, COLLAPSES } from "../../../queries/graph/collapse.ts";
import { around, focusOn } from "../../../queries/graph/filter.ts";
import { DIRECTIONS, Flow } from "../../../queries/graph/flow.ts";
import { countCallbacks } from "../../../queries/graph/graph.ts";
import { callbackGroups, type Drawing, type GroupBy, GROUPINGS } from "../../../queries/graph/groups.ts";
import type { ViewerApp, ViewerData } from "./data.ts";

/** What is on screen. It is kept in the address, so that Back works and a view can be linked to. */
export interface View {
  readonly app: number;
  readonly scope: "overview" | "all" | "group" | "focus";
  /** The group's label, or the key of the node in focus. */
  readonly target: string;
  readonly depth: number;
  readonly groupBy: GroupBy;
  readonly collapse: Collapse | undefined;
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

export function firstView(data: ViewerData, index: number): View {
  const app = data.apps[index];
  const opensWhole = !app || !isLarge(app) || data.collapse !== undefined;
  const scope = opensWhole ? "all" : "overview";
  return {
    app: app ? index : 0,
    scope,
    target: "",
    depth: 1,
    groupBy: app?.groupBy ?? "file",
    collapse: data.collapse,
  };
}

export function addressOf(view: View): string {
  const fields = Object.entries(view).map(([name, value]) => [name, String(value ?? "")]);
  return `#${new URLSearchParams(fields).toString()}`;
}

export function viewAt(data: ViewerData, address: string): View {
  const fields = new URLSearchParams(address.slice(1));
  const first = firstView(data, Number(fields.get("app")));
  const oneOf = <Value>(name: string, values: readonly Value[]): Value | undefined =>
    values.find((value) => value === fields.get(name));
  const scope = oneOf("scope", ["overview", "all", "group", "focus"] as const);
  if (!scope) return first;
  return {
    app: first.app,
    scope,
    target: fields.get("target") ?? "",
    depth: Number(fields.get("depth")) || first.depth,
    groupBy: oneOf("groupBy", GROUPINGS) ?? first.groupBy,
    collapse: oneOf("collapse", COLLAPSES),
  };
}

export function sceneOf(app: ViewerApp, { scope, target, depth, groupBy, collapse }: View): Scene {
  const whole = collapseGraph(app.graph, collapse);
  const flow = new Flow(whole);
  if (scope === "focus") {
    const graph = focusOn(whole, [{ key: target }], DIRECTIONS, depth, flow);
    return { flow, drawing: { title: app.title, graph, groupBy } };
  }
  const group = scope === "group" && callbackGroups(whole, groupBy).find(({ label }) => label === target);
  if (!group) return { flow, drawing: { title: app.title, graph: whole, groupBy } };
  const inner = groupBy === "page" ? "file" : groupBy;
  return { flow, drawing: { title: `${app.title}: ${target}`, graph: around(flow, group.nodes), groupBy: inner } };
}
