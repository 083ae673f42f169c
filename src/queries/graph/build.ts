import { groupsByKey } from "../../base/grouping.ts";
import { showLine } from "../../text/position.ts";
import { spanKey } from "../../text/source.ts";
import type { App } from "../../model/app.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import { isPattern, showId } from "../../model/id.ts";
import type { Component, Region } from "../../model/layout.ts";
import type { Emitter, Handler } from "../../model/relay.ts";
import { isResolvedId, unresolvedParts } from "../resolution.ts";
import { type End, findEnds, isStore, matchEdges, type GraphId, targetKey } from "./components.ts";
import { markCycles } from "./flow.ts";
import {
  type CallbackGraph,
  type GraphEdge,
  type GraphFinding,
  type GraphNode,
  type Trait,
  UNKNOWN_PAGE,
} from "./graph.ts";
import { commonPages, isPlaced, pageFinder } from "./pages.ts";
import { spanOf, type Subject, wiresOf } from "./subjects.ts";

export interface AppGraph {
  readonly app: App;
  readonly graph: CallbackGraph;
  /** By node key. */
  readonly subjects: ReadonlyMap<string, Subject>;
  /** Also those that belong to no node. */
  readonly findings: readonly GraphFinding[];
}

type NodeFields = Pick<GraphNode, "key" | "kind" | "label" | "pages"> & {
  readonly detail?: string;
  readonly traits: Partial<Record<Trait, boolean>>;
};

function actionName({ bridge, action }: Emitter | Handler): string {
  return JSON.stringify([bridge, action]);
}

/** dash-relay wraps a component in a `Div`, which says less than what is in it. */
function unwrapped(component: Component): Component {
  if (component.id || component.type !== "Div") return component;
  const [child, another] = component.region.components.filter(({ parent }) => parent === component);
  return child && !another ? child : component;
}

function typeOf({ components }: GraphId): string {
  const types = [...new Set(components.map(({ type, subclass }) => subclass ?? type))];
  return types.length > 2 ? `${types.length} types` : types.join(", ");
}

class GraphBuilder {
  readonly nodes = new Map<string, GraphNode>();
  readonly edges = new Map<string, GraphEdge>();
  readonly subjects = new Map<string, Subject>();
  private readonly actions = new Map<string, string>();
  private readonly targets = new Map<string, GraphId>();
  private readonly ends: ReadonlyMap<Dependency, End>;
  private readonly pagesOf: (regions: readonly Region[]) => string[];

  constructor(
    private readonly app: App,
    callbacks: readonly Callback[],
  ) {
    const { handlers, emitters } = app.relay;
    this.pagesOf = pageFinder(app);
    this.ends = findEnds(app, [...callbacks, ...handlers].flatMap(wiresOf));
    for (const target of new Set([...this.ends.values()].map((end) => end.target))) this.addTarget(target);
    for (const callback of callbacks) this.addCallback(callback);
    for (const aliases of groupsByKey(handlers, (handler) => handler.body ?? handler).values())
      this.addHandler(aliases);
    for (const alike of groupsByKey(emitters, (each) => spanKey(each.span) + actionName(each)).values())
      this.addEmitter(alike);
    for (const edge of matchEdges(this.ends)) this.addEdge(edge);
  }

  private addNode(subject: Subject, fields: NodeFields): string {
    const span = spanOf(subject);
    const place = span && showLine(span);
    const traits = (Object.keys(fields.traits) as Trait[]).filter((trait) => fields.traits[trait]);
    const detail = fields.detail ?? place?.slice(place.lastIndexOf("/") + 1) ?? "";
    this.nodes.set(fields.key, { ...fields, detail, file: span?.file.name, place, traits, findings: [] });
    this.subjects.set(fields.key, subject);
    return fields.key;
  }

  private addEdge(edge: GraphEdge): void {
    this.edges.set(JSON.stringify(edge), edge);
  }

  private addTarget(target: GraphId): void {
    const { key, id, label, uses, components } = target;
    const unresolved = uses.slice(0, 1).some((use) => !isResolvedId(this.app, use));
    const library = components.length > 0 && components.every(({ origin }) => origin === "library");
    this.targets.set(targetKey(id), target);
    this.addNode(
      { kind: "target", target },
      {
        key,
        kind: isStore(target) ? "store" : "component",
        label,
        detail: typeOf(target) || (unresolved ? "" : "not found"),
        pages: this.pagesOf(components.map(({ region }) => region)),
        traits: { pattern: isPattern(id), unresolved, library },
      },
    );
  }

  /** Adds the edges of a callback or handler, and gives the pages that it belongs to. */
  private wire(key: string, owner: Callback | Handler): string[] {
    const pages: (readonly string[])[] = [];
    for (const dependency of wiresOf(owner)) {
      const end = this.ends.get(dependency);
      if (!end) continue;
      const { role, breaksCycle } = dependency;
      const flags = breaksCycle ? { breaksCycle } : {};
      if (role === "output") this.addEdge({ role, from: key, to: end.target.key, toPort: end.port, ...flags });
      else this.addEdge({ role, from: end.target.key, fromPort: end.port, to: key, ...flags });
      pages.push(this.nodes.get(end.target.key)?.pages ?? []);
    }
    const common = commonPages(pages);
    const isAdrift =
      owner.outputs.length > 0 &&
      !owner.outputs.some((output) => this.ends.get(output)?.target.components.some(isPlaced));
    return common.length === 0 && isAdrift && this.app.pages.length > 0 ? [UNKNOWN_PAGE] : common;
  }

  private addCallback(callback: Callback): void {
    const key = `n${this.nodes.size}`;
    const { kind, name, origin, conditional } = callback;
    const unresolved = unresolvedParts(this.app, callback).length > 0;
    const traits = { library: origin === "library", conditional, unresolved };
    this.addNode({ kind: "callback", callback }, { key, kind, label: name, pages: this.wire(key, callback), traits });
  }

  private addHandler(handlers: readonly [Handler, ...Handler[]]): void {
    const key = `n${this.nodes.size}`;
    const pages = this.wire(key, handlers[0]);
    this.addNode({ kind: "handlers", handlers }, { key, kind: "handler", label: handlers[0].name, pages, traits: {} });
    for (const handler of handlers) this.addEdge({ role: "event", from: this.actionOf(handler), to: key });
  }

  private addEmitter(emitters: readonly [Emitter, ...Emitter[]]): void {
    const [emitter] = emitters;
    const { id, type } = unwrapped(emitter.component);
    const name = id && emitters.length === 1 ? showId(id) : type;
    const key = this.addNode(
      { kind: "emitters", emitters },
      {
        key: `n${this.nodes.size}`,
        kind: "emitter",
        label: emitters.length > 1 ? `${name} ×${emitters.length}` : name,
        pages: this.pagesOf(emitters.map(({ component }) => component.region)),
        traits: {},
      },
    );
    const action = this.actionOf(emitter);
    this.addEdge({ role: "event", from: key, to: action });
    const store = emitter.store && this.targets.get(targetKey(emitter.store));
    if (store) this.addEdge({ role: "event", from: action, to: store.key, toPort: "data" });
  }

  private actionOf(end: Emitter | Handler): string {
    const { bridge, action } = end;
    const unresolved = bridge === undefined || action === undefined;
    const known = unresolved ? undefined : this.actions.get(actionName(end));
    if (known !== undefined) return known;
    const key = `n${this.nodes.size}`;
    this.actions.set(actionName(end), key);
    return this.addNode(
      { kind: "action" },
      { key, kind: "action", label: action ?? "?", detail: bridge ?? "?", pages: [], traits: { unresolved } },
    );
  }
}

/** With `showLibrary`, the callbacks that Pages, dash-relay or a framework add are in it too. */
export function buildGraph(app: App, showLibrary: boolean): AppGraph {
  const callbacks = app.callbacks.filter(({ origin }) => showLibrary || origin === "user");
  const { nodes, edges, subjects } = new GraphBuilder(app, callbacks);
  return { app, subjects, findings: [], graph: markCycles({ nodes: [...nodes.values()], edges: [...edges.values()] }) };
}
