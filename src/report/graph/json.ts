import type { App } from "../../analyze/model/app.ts";
import type { Callback, Dependency } from "../../analyze/model/callback.ts";
import { type Id, isKnown, type Scalar, showId } from "../../analyze/model/id.ts";
import type { Component } from "../../analyze/model/layout.ts";
import type { Emitter, Handler } from "../../analyze/model/relay.ts";
import { lineOf } from "../../base/position.ts";
import type { Span } from "../../base/source.ts";

type Json = Record<string, unknown>;

function scalarJson(value: Scalar): unknown {
  if (value.kind === "wildcard") return [value.wildcard];
  return value.kind === "constant" ? value.value : null;
}

function idJson(id: Id): Json {
  if (!isKnown(id)) return { id: null, pattern: showId(id) };
  if (id.kind !== "dict") return { id: scalarJson(id) };
  return { id: Object.fromEntries([...id.entries].map(([key, value]) => [key, scalarJson(value)])) };
}

function dependencyJson({ id, property }: Dependency): Json {
  return { ...idJson(id), property: property ?? null };
}

function placeJson(span: Span): Json {
  return { file: span.file.name, line: lineOf(span) };
}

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

function appJson(app: App): Json {
  const placed = app.regions.filter(({ source }) => source.kind !== "unplaced");
  return {
    entry: app.entry?.name ?? null,
    name: app.name,
    callbacks: app.callbacks.map(callbackJson),
    components: placed.flatMap((region) => region.components).flatMap(componentJson),
    emitters: app.relay.emitters.map(emitterJson),
    handlers: app.relay.handlers.map(handlerJson),
  };
}

export function formatJson(apps: readonly App[]): string {
  return `${JSON.stringify({ version: 1, apps: apps.map(appJson) }, null, 2)}\n`;
}
