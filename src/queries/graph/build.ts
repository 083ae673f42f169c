import { groupBy, groupsByKey } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { type Id, isPattern, type Scalar, showId } from "../../model/id.ts";
import type { Region } from "../../model/layout.ts";
import type { Emitter, Handler } from "../../model/relay.ts";
import { showLine } from "../../text/position.ts";
import { spanKey } from "../../text/source.ts";
import { renderLinksOf } from "../firing/render-links.ts";
import { isResolvedId, unresolvedParts } from "../resolution.ts";
import { type End, findEnds, type GraphId, isStore, matchEdges, targetKey } from "./components.ts";
import { emitterLabel } from "./emitter-label.ts";
import { markCycles } from "./flow.ts";
import { type CallbackGraph, type GraphEdge, type GraphNode, type PlainId, type Trait, UNKNOWN_PAGE } from "./graph.ts";
import { callbackIdentity, emitterIdentity, handlerIdentity, routeName } from "./identities.ts";
import { keyFor, uniqueKeys } from "./keys.ts";
import { commonPages, isPlaced, pageFinder } from "./pages.ts";
import { lineRangeOf, ownersOf, sourcesOf, spanOf, type Subject, wiresOf } from "./subjects.ts";

export interface AppGraph {
  readonly app: App;
  readonly graph: CallbackGraph;
  /** By node key. */
  readonly subjects: ReadonlyMap<string, Subject>;
  /** Also those that belong to no node, errors first. */
  readonly findings: readonly Diagnostic[];
}

type NodeFields = Pick<GraphNode, "key" | "kind" | "label" | "qualifier" | "id" | "pages"> & {
  readonly detail?: string;
  readonly traits: Partial<Record<Trait, boolean>>;
};

function plainId(id: Id): PlainId {
  const plain = (value: Scalar): Scalar =>
    value.kind === "text" || value.kind === "unknown" ? { kind: "constant", value: showId(value) } : value;
  return id.kind === "dict" ? [...id.entries].map(([key, value]) => [key, plain(value)]) : plain(id);
}

function typeOf({ components }: GraphId): string {
  const types = [...new Set(components.map(({ type, subclass }) => subclass ?? type))];
  return types.length > 2 ? `${types.length} types` : types.join(", ");
}

class GraphBuilder {
  readonly nodes = new Map<string, GraphNode>();
  readonly edges = new Map<string, GraphEdge>();
  readonly subjects = new Map<string, Subject>();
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
    const namesakes = groupsByKey(callbacks, ({ name }) => name);
    for (const [callback, key] of uniqueKeys("cb", callbacks, callbackIdentity))
      this.addCallback(key, callback, namesakes.get(callback.name)?.length !== 1);
    const functions = groupBy(handlers, (handler) => handler.body ?? handler);
    for (const [aliases, key] of uniqueKeys("handler", functions, ([first]) => handlerIdentity(first)))
      this.addHandler(key, aliases);
    const calls = groupBy(emitters, (each) => spanKey(each.span) + routeName(each));
    for (const [alike, key] of uniqueKeys("emitter", calls, (alike) => emitterIdentity(alike[0], emitterLabel(alike))))
      this.addEmitter(key, alike);
    for (const edge of matchEdges(this.ends)) this.addEdge(edge);
    this.addRenders();
  }

  private addRenders(): void {
    const keys = new Map(
      [...this.subjects].flatMap(([key, subject]) => ownersOf(subject).map((owner) => [owner, key])),
    );
    for (const { output, fires } of renderLinksOf(this.app)) {
      const end = this.ends.get(output);
      for (const to of fires.flatMap((callback) => keys.get(callback) ?? []))
        if (end) this.addEdge({ role: "render", from: end.target.key, fromPort: end.port, to });
    }
  }

  private addNode(subject: Subject, fields: NodeFields): string {
    const span = spanOf(subject);
    const place = span && showLine(span);
    const traits = (Object.keys(fields.traits) as Trait[]).filter((trait) => fields.traits[trait]);
    const detail = fields.detail ?? place?.slice(place.lastIndexOf("/") + 1) ?? "";
    const lines = groupBy(sourcesOf(subject), spanKey).map(([each]) => lineRangeOf(each));
    this.nodes.set(fields.key, { ...fields, detail, file: span?.file.name, place, lines, traits, findings: [] });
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
        id: plainId(id),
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

  private addCallback(key: string, callback: Callback, hasNamesake: boolean): void {
    const { kind, name, origin, conditional, outputs } = callback;
    const unresolved = unresolvedParts(this.app, callback).length > 0;
    const traits = { library: origin === "library", conditional, unresolved };
    const [output] = hasNamesake || kind === "clientside" ? outputs : [];
    const qualifier = output && `→ ${showId(output.id)}.${output.property ?? "?"}`;
    const pages = this.wire(key, callback);
    this.addNode({ kind: "callback", callback }, { key, kind, label: name, qualifier, pages, traits });
  }

  private addHandler(key: string, handlers: readonly [Handler, ...Handler[]]): void {
    const pages = this.wire(key, handlers[0]);
    const qualifier = `on ${[...new Set(handlers.map(({ actionId }) => showId(actionId)))].join(", ")}`;
    this.addNode(
      { kind: "handlers", handlers },
      { key, kind: "handler", label: handlers[0].name, qualifier, pages, traits: {} },
    );
    for (const handler of handlers) this.addEdge({ role: "event", from: this.actionOf(handler, key), to: key });
  }

  private addEmitter(key: string, emitters: readonly [Emitter, ...Emitter[]]): void {
    const [emitter] = emitters;
    const { id } = emitter.component;
    this.addNode(
      { kind: "emitters", emitters },
      {
        key,
        kind: "emitter",
        label: emitterLabel(emitters) + (emitters.length > 1 ? ` ×${emitters.length}` : ""),
        qualifier: `sends ${showId(emitter.actionId)}`,
        id: id && plainId(id),
        pages: this.pagesOf(emitters.map(({ component }) => component.region)),
        traits: {},
      },
    );
    const action = this.actionOf(emitter, key);
    this.addEdge({ role: "event", from: key, to: action });
    const store = emitter.store && this.targets.get(targetKey(emitter.store));
    if (store) this.addEdge({ role: "event", from: action, to: store.key, toPort: "data" });
  }

  /** An action that is not known is shared with no other emitter or handler. */
  private actionOf({ bridge, action }: Emitter | Handler, ownerKey: string): string {
    const unresolved = bridge === undefined || action === undefined;
    const key = keyFor("action", action ?? "", [unresolved ? ownerKey : bridge]);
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
