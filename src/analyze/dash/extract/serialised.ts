import type { Span } from "../../../text/source.ts";
import { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { hashOf } from "../../python/values/dict.ts";
import { escape } from "../../python/values/escape.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { Dict, type Instance, payloadOf } from "../../python/values/value.ts";
import type { Trace } from "../run/behaviour/trace.ts";
import { buildComponent, Built } from "../api/components.ts";

const LIBRARIES: Readonly<Record<string, string>> = {
  dash_html_components: "dash.html",
  dash_core_components: "dash.dcc",
  dash_table: "dash.dash_table",
};

/** The component that a dict spells out, as `{"namespace": ..., "type": ..., "props": {...}}`. */
export function componentFromDict(vm: Interpreter, dict: Dict, site: Span): Instance | undefined {
  if (!dict.entries.has(hashOf("namespace"))) return undefined;
  const [namespace, type, props] = ["namespace", "type", "props"].map((key) => dict.entries.get(hashOf(key))?.value);
  if (typeof namespace !== "string" || typeof type !== "string" || !(props instanceof Dict)) return undefined;
  const args = new Arguments(site);
  args.moreKeywords = props.rest;
  for (const { key, value } of props.entries.values()) if (typeof key === "string") args.set(key, value);
  const component = buildComponent(
    vm,
    { library: Object.hasOwn(LIBRARIES, namespace) ? (LIBRARIES[namespace] ?? "") : namespace, type },
    args,
  );
  const spans = payloadOf(component, Built)?.spans;
  spans?.forEach((place, name) => spans.set(name, { ...place, isSetLater: true }));
  return component;
}

/** `child["props"]["id"] = ...` gives a component that came from the browser a new id. */
export function escapeRenamed(vm: Interpreter, { uses }: Trace, site: Span): void {
  for (const {
    target,
    name,
    values: [key, id = null],
  } of uses) {
    const isProps = target instanceof Unknown && target.derivation?.operands[1] === "props";
    if (isProps && name === "=" && key === "id")
      escape(vm, [
        buildComponent(vm, { library: "", type: "Component" }, new Arguments(target.span ?? site).set("id", id)),
      ]);
  }
}
