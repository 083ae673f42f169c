import type { App } from "../../model/app.ts";
import type { Callback } from "../../model/callback.ts";
import type { AppGraph } from "../../queries/graph/build.ts";
import { type Collapse, collapseGraph } from "../../queries/graph/collapse.ts";
import type { CallbackGraph } from "../../queries/graph/graph.ts";
import type { Component } from "../../model/layout.ts";
import type { Emitter, Handler } from "../../model/relay.ts";
import { jsonText } from "../json-text.ts";
import { renderLinksOf } from "../../queries/firing/render-links.ts";
import { placeJson, dependencyJson, idJson, callbackNameJson } from "../model-json.ts";

type Json = Record<string, unknown>;
type Member = Callback | Component | Emitter | Handler;

function callbackJson(callback: Callback): Json {
  return {
    name: callback.name,
    kind: callback.kind,
    origin: callback.origin,
    conditional: callback.conditional,
    ...placeJson(callback.span),
    outputs: callback.outputs.map(dependencyJson),
    inputs: callback.inputs.map(dependencyJson),
    states: callback.states.map(dependencyJson),
  };
}

function componentJson({ id, type, span, region }: Component): Json[] {
  return id ? [{ ...idJson(id), type, ...placeJson(span), region: region.label }] : [];
}

function emitterJson({ bridge, action, span }: Emitter): Json {
  return { bridge: bridge ?? null, action: action ?? null, ...placeJson(span) };
}

function handlerJson(handler: Handler): Json {
  return {
    name: handler.name,
    bridge: handler.bridge ?? null,
    action: handler.action ?? null,
    ...placeJson(handler.span),
    outputs: handler.outputs.map(dependencyJson),
    states: handler.states.map(dependencyJson),
  };
}

/** The members of an app that the filters left. */
function membersOf({ graph, subjects }: AppGraph): Set<Member> {
  const members = graph.nodes.flatMap(({ key }): readonly Member[] => {
    const subject = subjects.get(key);
    if (subject?.kind === "callback") return [subject.callback];
    if (subject?.kind === "target") return subject.target.components;
    if (subject?.kind === "emitters") return subject.emitters.flatMap((emitter) => [emitter, emitter.component]);
    return subject?.kind === "handlers" ? subject.handlers : [];
  });
  return new Set(members);
}

function appJson(app: App, isKept: (member: Member) => boolean): Json {
  const placed = app.regions.filter(({ source }) => source.kind !== "unplaced");
  return {
    entry: app.entry?.name ?? null,
    name: app.name,
    callbacks: app.callbacks.filter(isKept).map(callbackJson),
    components: placed
      .flatMap((region) => region.components)
      .filter(isKept)
      .flatMap(componentJson),
    emitters: app.relay.emitters.filter(isKept).map(emitterJson),
    handlers: app.relay.handlers.filter(isKept).map(handlerJson),
    renders: renderLinksOf(app).flatMap(({ writer, output, fires }) => {
      const kept = isKept(writer) ? fires.filter(isKept) : [];
      if (kept.length === 0) return [];
      return { writer: callbackNameJson(writer), output: dependencyJson(output), fires: kept.map(callbackNameJson) };
    }),
  };
}

function collapsedJson({ nodes, edges }: CallbackGraph): Json {
  const indexes = new Map(nodes.map(({ key }, index) => [key, index]));
  return {
    nodes: nodes.map(({ label, kind, place }) => ({ name: label, kind, place: place ?? null })),
    edges: edges.map(({ from, to, via }) => ({ from: indexes.get(from), to: indexes.get(to), via })),
  };
}

function document(apps: readonly Json[]): string {
  return jsonText({ version: 1, apps });
}

/** All that the apps have, with library callbacks and components that no callback uses. */
export function formatJson(apps: readonly App[]): string {
  return document(apps.map((app) => appJson(app, () => true)));
}

export function formatFilteredJson(graphs: readonly AppGraph[], collapse: Collapse | undefined): string {
  const apps = graphs.map((built) => {
    const members = membersOf(built);
    const json = appJson(built.app, (member) => members.has(member));
    return collapse ? { ...json, collapsed: collapsedJson(collapseGraph(built.graph, collapse)) } : json;
  });
  return document(apps);
}
